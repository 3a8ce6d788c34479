/* codb converts and normalises terms with binders. This is its one public header.
 *
 * Text goes in, and the JSON records of `codb --json` come out, so no term crosses the boundary:
 *
 *   static int show(void* context, codb_event event, const char* text, size_t length) {
 *     if (event == CODB_RESULT) printf("%.*s\n", (int)length, text);
 *     return 0;
 *   }
 *
 *   codb_session* session;
 *   codb_text term = {"mul 6 7", 7};
 *   codb_open("{\"prelude\": true}", show, NULL, &session);
 *   codb_run(session, "nf", "{\"fold\": true}", &term, 1, show, NULL);
 *   codb_close(session);
 *
 * Options are a JSON object, or NULL for none. Its keys are the command's flags, as in
 * `{"to": "index", "max_steps": 1000}`. docs/library.md has the details.
 *
 * Nothing here prints, exits, opens a file, starts a thread or sets a signal handler. Sessions
 * share nothing, so each thread can work with its own.
 */
#ifndef CODB_H
#define CODB_H

/* NOLINTBEGIN(modernize-*,readability-identifier-naming): this is C */
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* A description, definitions, options and limits. The pointer is a handle, which is never given out
 * twice, so to use it after codb_close is an error and no crash. */
typedef struct codb_session codb_session;

/* The first four are the command's exit statuses. */
typedef enum codb_status {
  CODB_OK = 0,        /* done, or the answer is yes */
  CODB_NO = 1,        /* the terms differ, or the answer is no */
  CODB_BAD_INPUT = 2, /* an error in some text, or an unknown command or option */
  CODB_NO_ANSWER = 3, /* a limit was reached, a term loops, or the question is undecided */
  CODB_CANCELLED = 4, /* by codb_cancel, codb_close or the callback */
  CODB_MISUSE = 5     /* a null argument, or a session that is closed or busy with another call */
} codb_status;

/* Later releases may add events. A callback should pass over those that it does not know. */
typedef enum codb_event {
  /* One JSON record, with no line end. With the option `"json": false`, and from `execute`, it is
   * the next piece of what the command prints. */
  CODB_RESULT = 0,
  /* An error, a warning or a note, as a JSON object. */
  CODB_DIAGNOSTIC = 1,
  /* Has no text. It comes about 20 times a second during long work, as a chance to stop. */
  CODB_PROGRESS = 2
} codb_event;

/* Is called on the thread of the call. `text` ends in a NUL that `length` does not count, and lasts
 * until the callback returns. Any result but 0 cancels the call. A callback may be NULL. */
typedef int (*codb_callback)(void* context, codb_event event, const char* text, size_t length);

/* UTF-8, which need not end in a NUL. */
typedef struct codb_text {
  const char* bytes;
  size_t length;
} codb_text;

/* Such as "1.2.0". */
const char* codb_version(void);

/* Makes a session with those of `nf`'s options that are given. They hold for every call, so far as
 * its command has them. `*session` is NULL unless the status is CODB_OK. */
codb_status codb_open(const char* options, codb_callback callback, void* context,
                      codb_session** session);

/* Adds definitions, such as `id = \x. x`, as `--load` would. If it fails, it adds none. */
codb_status codb_define(codb_session* session, codb_text definitions, codb_callback callback,
                        void* context);

/* Runs a command, such as "nf", on `count` inputs, each as if given by `-e`. `options` come on top
 * of the session's, for this call alone. `execute` takes the program, and then its input. */
codb_status codb_run(codb_session* session, const char* command, const char* options,
                     const codb_text* inputs, size_t count, codb_callback callback, void* context);

/* Stops the session's present call, if it has one. Any thread may call it, but no signal handler.
 */
codb_status codb_cancel(codb_session* session);

/* Cancels any call, and frees the session once that has ended. Any thread may call it. */
codb_status codb_close(codb_session* session);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*,readability-identifier-naming) */

#endif
