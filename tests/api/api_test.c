/* Tests libcodb.so as a C program meets it. */
#include "api/codb.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static atomic_int failures;

static void expect(int holds, const char* claim, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s\n", line, claim);
  ++failures;
}
#define EXPECT(claim) expect(claim, #claim, __LINE__)

/* All that a call has given, with a line end after each event. */
typedef struct Seen {
  char results[1 << 14];
  char diagnostics[1 << 14];
  int result_count;
  int diagnostic_count;
} Seen;

static void append(char* buffer, size_t size, const char* text) {
  const size_t used = strlen(buffer);
  snprintf(buffer + used, size - used, "%s\n", text);
}

static int collect(void* context, codb_event event, const char* text, size_t length) {
  Seen* seen = context;
  EXPECT(text[length] == '\0');
  if (event == CODB_RESULT) {
    append(seen->results, sizeof seen->results, text);
    ++seen->result_count;
  } else if (event == CODB_DIAGNOSTIC) {
    append(seen->diagnostics, sizeof seen->diagnostics, text);
    ++seen->diagnostic_count;
  }
  return 0;
}

static codb_text text_of(const char* text) { return (codb_text){text, strlen(text)}; }
static int has(const char* text, const char* part) { return strstr(text, part) != NULL; }
static void clear(Seen* seen) {
  seen->results[0] = seen->diagnostics[0] = '\0';
  seen->result_count = seen->diagnostic_count = 0;
}

static codb_session* open_with(const char* options) {
  codb_session* session = NULL;
  EXPECT(codb_open(options, NULL, NULL, &session) == CODB_OK);
  return session;
}

/* With no input if `input` is NULL. */
static codb_status run(codb_session* session, const char* command, const char* options,
                       const char* input, Seen* seen) {
  const codb_text text = text_of(input ? input : "");
  clear(seen);
  return codb_run(session, command, options, &text, input ? 1 : 0, collect, seen);
}

static int prints(codb_session* session, const char* command, const char* options,
                  const char* input, const char* text) {
  Seen seen;
  char field[256];
  snprintf(field, sizeof field, "\"text\":\"%s\"", text);
  return run(session, command, options, input, &seen) == CODB_OK && has(seen.results, field);
}

#define PEANO                                                                                      \
  "sort n = z | s(n) | add(n, n) rule a: add(z, y) ~> y rule b: add(s(x), y) ~> s(add(x, y)) "     \
  "judgement even(n) infer zero: even(z) infer more: even(s(s(k))) if even(k) "
#define LOOP "(\\x. x x) (\\x. x x) y"
#define LONG_WORK "3 3 3 3 3 (\\x. x) y"

static void test_each_command(void) {
  Seen seen;
  codb_session* lambda = open_with("{\"prelude\": true}");
  EXPECT(prints(lambda, "nf", "{\"fold\": true}", "mul 6 7", "42"));
  EXPECT(prints(lambda, "convert", "{\"to\": \"blc\"}", "\\x. x", "0010"));
  EXPECT(prints(lambda, "subst", "{\"set\": [\"x := y\", \"y := x\"]}", "x y", "y x"));
  EXPECT(prints(lambda, "type", NULL, "\\x. x", "a -> a"));
  EXPECT(run(lambda, "trace", NULL, "(\\x. x) ((\\x. x) y)", &seen) == CODB_OK);
  EXPECT(seen.result_count == 3);
  EXPECT(run(lambda, "info", NULL, "x; y", &seen) == CODB_OK && seen.result_count == 2);
  EXPECT(run(lambda, "draw", NULL, "x", &seen) == CODB_OK && has(seen.results, "digraph"));
  EXPECT(run(lambda, "unify", NULL, "f == g", &seen) == CODB_NO);
  EXPECT(run(lambda, "check", NULL, "add 2 2 == 4", &seen) == CODB_OK);
  EXPECT(run(lambda, "check", NULL, "x", &seen) == CODB_BAD_INPUT);
  EXPECT(run(lambda, "generate", "{\"count\": 7}", NULL, &seen) == CODB_OK);
  EXPECT(seen.result_count == 7);

  const codb_text sides[] = {text_of("2 2"), text_of("5")};
  EXPECT(codb_run(lambda, "diff", NULL, sides, 2, NULL, NULL) == CODB_NO);
  EXPECT(codb_run(lambda, "diff", NULL, sides, 1, NULL, NULL) == CODB_BAD_INPUT);
  const codb_text program[] = {text_of("\\input. input"), text_of("a\xff\n")};
  clear(&seen);
  EXPECT(codb_run(lambda, "execute", NULL, program, 2, collect, &seen) == CODB_OK);
  EXPECT(strcmp(seen.results, "a\xff\n\n") == 0);
  codb_close(lambda);

  codb_session* peano = open_with("{\"syntax\": \"" PEANO "property p: n == z if even(n)\"}");
  EXPECT(prints(peano, "nf", NULL, "add(s(z), z)", "s(z)"));
  EXPECT(run(peano, "derive", "{\"solutions\": 3}", "even(?n)", &seen) == CODB_OK);
  EXPECT(seen.result_count == 3);
  EXPECT(run(peano, "generate", "{\"count\": 2}", "even(?n)", &seen) == CODB_OK);
  EXPECT(run(peano, "confluence", NULL, NULL, &seen) == CODB_OK);
  EXPECT(run(peano, "falsify", NULL, NULL, &seen) == CODB_NO && has(seen.results, "s(s(z))"));
  codb_close(peano);
}

static void test_options(void) {
  Seen seen;
  codb_session* session = open_with("{\"to\": \"sexp\", \"max_steps\": 1e2}");
  EXPECT(prints(session, "nf", NULL, "f x", "(app f x)"));
  EXPECT(prints(session, "nf", "{\"to\": null}", "f x", "f x"));
  EXPECT(prints(session, "nf", NULL, "f x", "(app f x)"));
  EXPECT(run(session, "draw", NULL, "x", &seen) == CODB_OK);
  EXPECT(run(session, "nf", "{\"json\": false}", "f x", &seen) == CODB_OK);
  EXPECT(strcmp(seen.results, "(app f x)\n\n") == 0);
  EXPECT(prints(session, "trace", "{\"keep_names\": false}", "\\x. x", "(lam a a)"));
  EXPECT(run(session, "nf", NULL, LONG_WORK, &seen) == CODB_NO_ANSWER);
  EXPECT(has(seen.diagnostics, "\"code\":\"step-limit\"") && has(seen.results, "\"limit\""));
  EXPECT(run(session, "nf", "{\"stats\": true}", "x", &seen) == CODB_OK);
  EXPECT(has(seen.diagnostics, "\"severity\":\"note\""));

  const char* const wrong[] = {"{\"colour\": true}",
                               "{\"colour\": null}",
                               "{\"eta\": 1}",
                               "{\"to\": true}",
                               "{\"to\": \"pdf\"}",
                               "{\"to\": [\"index\"]}",
                               "{\"to\": \"blc8\"}",
                               "{\"to\": {}}",
                               "{\"out_dir\": \"x\"}",
                               "{\"files\": [\"x\"]}",
                               "{\"to\": \"\xff\"}",
                               "{\"\": 1}",
                               "{\"no_json\": true}",
                               "{\"max-steps\": 1}",
                               "{\"no_keep_names\": true}",
                               "{\"json\": 1}",
                               "{\"syntax\": \"a.syn\"}",
                               "[]",
                               "{"};
  for (size_t at = 0; at < sizeof wrong / sizeof *wrong; ++at) {
    EXPECT(run(session, "nf", wrong[at], "x", &seen) == CODB_BAD_INPUT);
    EXPECT(has(seen.diagnostics, "\"code\":\"usage\"") && seen.result_count == 0);
    codb_session* other = session;
    EXPECT(codb_open(wrong[at], NULL, NULL, &other) == CODB_BAD_INPUT && other == NULL);
  }
  EXPECT(run(session, "repl", NULL, "x", &seen) == CODB_BAD_INPUT);
  EXPECT(run(session, "draw", "{\"to\": \"svg\"}", "x", &seen) == CODB_BAD_INPUT);

  /* More kinds of call than a session keeps ready. */
  for (int depth = 1; depth < 40; ++depth) {
    char options[64];
    snprintf(options, sizeof options, "{\"to\": null, \"depth\": %d}", depth);
    EXPECT(prints(session, "nf", options, "f", "f"));
  }
  codb_close(session);
}

static void test_records_and_text(void) {
  Seen seen;
  codb_session* session = open_with("{\"nodes\": false}");
  EXPECT(run(session, "nf", NULL, "x", &seen) == CODB_OK && !has(seen.results, "nodes"));
  EXPECT(run(session, "nf", "{\"nodes\": true}", "x", &seen) == CODB_OK &&
         has(seen.results, "nodes"));
  EXPECT(run(session, "nf", "{\"json\": false, \"to\": \"json\"}", "x", &seen) == CODB_OK);
  EXPECT(has(seen.results, "}\n\n"));
  EXPECT(run(session, "unify", "{\"max_output\": 3}", "?x == f a b", &seen) == CODB_NO_ANSWER);
  EXPECT(has(seen.diagnostics, "\"code\":\"output-limit\""));
  codb_close(session);
}

static void test_options_that_a_command_lacks(void) {
  Seen seen;
  codb_session* eta = open_with("{\"eta\": true}");
  EXPECT(run(eta, "unify", NULL, "\\x. f x == f", &seen) == CODB_BAD_INPUT);
  EXPECT(run(eta, "unify", "{\"up_to\": \"eta\"}", "\\x. f x == f", &seen) == CODB_OK);
  EXPECT(run(eta, "draw", NULL, "x", &seen) == CODB_OK);
  EXPECT(run(eta, "draw", "{\"steps\": true}", "\\x. f x", &seen) == CODB_OK);
  EXPECT(has(seen.results, "2 terms"));
  codb_close(eta);

  codb_session* loaded = open_with("{\"syntax\": \"" PEANO
                                   "\", \"load\": \"a\", \"files\": {\"a\": \"two = s(s(z))\"}}");
  EXPECT(prints(loaded, "generate", "{\"count\": 1}", "even(?n) and ?n == two", "s(s(z))"));
  codb_close(loaded);
}

static void test_errors_in_text(void) {
  Seen seen;
  codb_session* session = open_with(NULL);
  EXPECT(run(session, "nf", NULL, "x\nλy. )\nz", &seen) == CODB_BAD_INPUT);
  EXPECT(has(seen.diagnostics, "\"line\":2,\"column\":5,\"end_line\":2,\"end_column\":6"));
  EXPECT(seen.result_count == 3);
  /* The second would be UTF-16 in a file. */
  const char* const not_utf8[] = {"a\xff", "\xff\xfe\xb1\x03", "\xed\xa0\x80", "x\xce"};
  for (size_t at = 0; at < sizeof not_utf8 / sizeof *not_utf8; ++at) {
    EXPECT(run(session, "nf", NULL, not_utf8[at], &seen) == CODB_BAD_INPUT);
    EXPECT(has(seen.diagnostics, "not UTF-8"));
  }
  EXPECT(run(session, "nf", NULL, LOOP, &seen) == CODB_NO_ANSWER);
  EXPECT(has(seen.diagnostics, "\"code\":\"loops\""));
  EXPECT(run(session, "nf", "{\"max_memory\": \"1M\"}", "9 9", &seen) == CODB_NO_ANSWER);
  EXPECT(has(seen.diagnostics, "\"code\":\"memory-limit\""));
  const codb_text part = {"xy", 1};
  clear(&seen);
  EXPECT(codb_run(session, "nf", "{\"json\": false}", &part, 1, collect, &seen) == CODB_OK);
  EXPECT(strcmp(seen.results, "x\n\n") == 0);
  codb_close(session);
}

static void test_definitions(void) {
  Seen seen;
  codb_session* session = open_with(NULL);
  const char* const set = "{\"set\": \"v := one\"}";
  EXPECT(prints(session, "convert", NULL, "one", "one") &&
         prints(session, "subst", set, "v", "one"));
  EXPECT(codb_define(session, text_of("one = f x"), NULL, NULL) == CODB_OK);
  EXPECT(prints(session, "convert", NULL, "one", "f x") &&
         prints(session, "subst", set, "v", "f x"));
  EXPECT(codb_define(session, text_of("two = g\nthree = ("), NULL, NULL) == CODB_BAD_INPUT);
  EXPECT(prints(session, "nf", NULL, "two one", "two (f x)"));
  EXPECT(prints(session, "nf", NULL, "own = y; own", "y") &&
         prints(session, "nf", NULL, "own", "own"));
  codb_session* other = open_with(NULL);
  EXPECT(prints(other, "nf", NULL, "one", "one"));
  codb_close(other);
  EXPECT(run(session, "nf", NULL, "one", &seen) == CODB_OK && seen.diagnostic_count == 0);

  /* A warning comes from codb_define, or else from each call whose options give rise to it. */
  clear(&seen);
  EXPECT(codb_define(session, text_of("k = \\xy. x\ntyped = \\x:a. x"), collect, &seen) == CODB_OK);
  EXPECT(seen.diagnostic_count == 1);
  EXPECT(run(session, "info", NULL, "k", &seen) == CODB_OK && seen.diagnostic_count == 0);
  for (int round = 0; round < 2; ++round)
    EXPECT(run(session, "type", NULL, "typed", &seen) == CODB_OK &&
           has(seen.diagnostics, "types on binders"));
  codb_close(session);
}

static void test_files(void) {
  Seen seen;
  codb_session* session = open_with("{\"files\": {\"lib/a.lam\": \"import \\\"b.lam\\\"\\na = b\", "
                                    "\"lib/b.lam\": \"b = f x\"}}");
  EXPECT(prints(session, "nf", NULL, "import \"lib/a.lam\"\na", "f x"));
  EXPECT(prints(session, "nf", "{\"load\": \"lib/../lib/b.lam\"}", "b", "f x"));
  EXPECT(prints(session, "nf", "{\"files\": {\"n.syn\": \"" PEANO "\"}, \"syntax\": \"n.syn\"}",
                "add(z, z)", "z"));
  EXPECT(run(session, "nf", "{\"files\": null, \"load\": \"lib/b.lam\"}", "b", &seen) ==
         CODB_BAD_INPUT);
  codb_session* loaded =
      open_with("{\"load\": \"a\", \"files\": {\"a\": \"a = x\", \"b\": \"b = y\"}}");
  EXPECT(prints(loaded, "nf", "{\"load\": \"b\"}", "a b", "x y"));
  EXPECT(prints(loaded, "nf", "{\"load\": null}", "a b", "a b"));
  codb_close(loaded);
  /* This source file is there on the disk. */
  EXPECT(run(session, "nf", NULL, "import \"" __FILE__ "\"", &seen) == CODB_BAD_INPUT);
  EXPECT(has(seen.diagnostics, "not among the given files"));
  codb_close(session);
}

static void test_misuse(void) {
  Seen seen;
  codb_session* closed = open_with(NULL);
  EXPECT(codb_close(closed) == CODB_OK);
  codb_session* session = open_with(NULL);
  codb_session* const bad[] = {NULL, closed};
  for (size_t at = 0; at < 2; ++at) {
    EXPECT(run(bad[at], "nf", NULL, "x", &seen) == CODB_MISUSE && seen.diagnostic_count == 1);
    EXPECT(codb_define(bad[at], text_of("a = b"), NULL, NULL) == CODB_MISUSE);
    EXPECT(codb_cancel(bad[at]) == CODB_MISUSE && codb_close(bad[at]) == CODB_MISUSE);
  }
  const codb_text null = {NULL, 1};
  const codb_text empty = {NULL, 0};
  EXPECT(codb_open(NULL, NULL, NULL, NULL) == CODB_MISUSE);
  EXPECT(run(session, NULL, NULL, "x", &seen) == CODB_MISUSE);
  EXPECT(codb_run(session, "nf", NULL, NULL, 1, NULL, NULL) == CODB_MISUSE);
  EXPECT(codb_run(session, "nf", NULL, &null, 1, NULL, NULL) == CODB_MISUSE);
  EXPECT(codb_define(session, null, NULL, NULL) == CODB_MISUSE);
  EXPECT(codb_run(session, "nf", NULL, &empty, 1, NULL, NULL) == CODB_OK);
  EXPECT(codb_run(session, "nf", NULL, NULL, 0, NULL, NULL) == CODB_BAD_INPUT);
  codb_close(session);
}

static int stop_at_once(void* count, codb_event event, const char* text, size_t length) {
  (void)event, (void)text, (void)length;
  return ++*(int*)count;
}

static int stop_at_progress(void* context, codb_event event, const char* text, size_t length) {
  (void)context, (void)text, (void)length;
  return event == CODB_PROGRESS;
}

static void test_stopping_by_callback(void) {
  codb_session* session = open_with("{\"max_steps\": 0}");
  const codb_text three = text_of("a; b; c");
  int events = 0;
  EXPECT(codb_run(session, "nf", NULL, &three, 1, stop_at_once, &events) == CODB_CANCELLED);
  EXPECT(events == 1);

  const char* const endless[][3] = {
      {"nf", NULL, LONG_WORK},
      {"trace", "{\"max_output\": 0}", LONG_WORK},
      {"check", NULL, LONG_WORK " == z"},
      {"execute", NULL, "\\y. " LONG_WORK},
      {"generate", "{\"count\": 1e15}", NULL},
      {"derive", "{\"syntax\": \"" PEANO "\", \"solutions\": 0}", "even(?n)"},
      {"falsify", "{\"time\": 1e6}", PEANO "property p: even(s(s(n))) if even(n) and m + 1 > m"}};
  for (size_t at = 0; at < sizeof endless / sizeof *endless; ++at) {
    const char* const* call = endless[at];
    const codb_text text = text_of(call[2] ? call[2] : "");
    EXPECT(codb_run(session, call[0], call[1], &text, call[2] ? 1 : 0, stop_at_progress, NULL) ==
           CODB_CANCELLED);
    EXPECT(prints(session, "nf", NULL, "(\\x. x) y", "y"));
  }
  codb_close(session);
}

/* Work on another thread, which says when it has begun. */
typedef struct Background {
  codb_session* session;
  atomic_int has_begun;
  codb_status status;
} Background;

static int note_start(void* context, codb_event event, const char* text, size_t length) {
  (void)event, (void)text, (void)length;
  ((Background*)context)->has_begun = 1;
  return 0;
}

static void* work_for_ever(void* context) {
  Background* work = context;
  const codb_text text = text_of(LONG_WORK);
  work->status = codb_run(work->session, "nf", NULL, &text, 1, note_start, work);
  work->has_begun = 1;
  return NULL;
}

static void test_stopping_by_thread(void) {
  Seen seen;
  codb_session* session = open_with("{\"max_steps\": 0}");
  EXPECT(codb_cancel(session) == CODB_OK && prints(session, "nf", NULL, "x", "x"));
  for (int closes = 0; closes < 2; ++closes) {
    Background work = {session, 0, CODB_OK};
    pthread_t thread = 0;
    pthread_create(&thread, NULL, work_for_ever, &work);
    while (!work.has_begun) sched_yield();
    EXPECT(run(session, "nf", NULL, "x", &seen) == CODB_MISUSE && has(seen.diagnostics, "busy"));
    EXPECT((closes ? codb_close(session) : codb_cancel(session)) == CODB_OK);
    pthread_join(thread, NULL);
    EXPECT(work.status == CODB_CANCELLED);
    EXPECT(run(session, "nf", NULL, "x", &seen) == (closes ? CODB_MISUSE : CODB_OK));
  }
}

static void* use_own_sessions(void* unused) {
  for (int round = 0; round < 10; ++round) {
    codb_session* session = open_with("{\"prelude\": true, \"fold\": true}");
    EXPECT(prints(session, "nf", NULL, "mul 6 7", "42"));
    codb_close(session);
  }
  return unused;
}

static void test_threads(void) {
  pthread_t threads[4];
  for (size_t at = 0; at < 4; ++at) pthread_create(&threads[at], NULL, use_own_sessions, NULL);
  for (size_t at = 0; at < 4; ++at) pthread_join(threads[at], NULL);
}

static int call_from_callback(void* outer, codb_event event, const char* text, size_t length) {
  Seen seen;
  (void)event, (void)text, (void)length;
  EXPECT(run(outer, "nf", NULL, "x", &seen) == CODB_MISUSE);
  /* This needs more memory and more steps than the outer call may have. */
  codb_session* inner = open_with("{\"to\": \"hash\"}");
  EXPECT(run(inner, "nf", NULL, "6 6 (\\x. f x x)", &seen) == CODB_OK);
  codb_close(inner);
  return 0;
}

static void test_calls_within_calls(void) {
  codb_session* session = open_with("{\"max_memory\": \"256K\", \"max_steps\": 3}");
  const codb_text text = text_of("(\\x. x) ((\\x. x) y)");
  EXPECT(codb_run(session, "trace", NULL, &text, 1, call_from_callback, session) == CODB_OK);
  codb_close(session);
}

int main(void) {
  EXPECT(strcmp(codb_version(), CODB_VERSION) == 0);
  test_each_command();
  test_options();
  test_records_and_text();
  test_options_that_a_command_lacks();
  test_errors_in_text();
  test_definitions();
  test_files();
  test_misuse();
  test_stopping_by_callback();
  test_stopping_by_thread();
  test_threads();
  test_calls_within_calls();
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
