// The libFuzzer target for each reader; CODB_FUZZ_READER says which. Whatever is read must go to
// every readable form and back unchanged, and the engines must agree on it.

#include "compare/difference.hpp"
#include "read/elsa/parser.hpp"
#include "read/elsa/reader.hpp"
#include "read/notation/built_in.hpp"
#include "reason/chain/elsa_judge.hpp"
#include "reason/confluence/confluence.hpp"
#include "reduce/normalise.hpp"
#include "term/graph.hpp"
#include "tests/support/terms.hpp"

#include <cstdio>
#include <cstdlib>
#include <map>
#include <tuple>

namespace codb::testing {
namespace {

constexpr std::string_view reader = CODB_FUZZ_READER;

const Description& test_description() {
  static const Description description = description_in(R"(
    sort ty = base | arrow(ty, ty) | all([ty]ty)
    sort tm = app(tm, tm) | lam(ty, [tm]tm) | lit(int) | label(string, tm) | both([[tm]tm, ty]tm)
            | tuple(n: nat, tm^n) | letrec(n: nat, ([tm^n]tm)^n, [tm^n]tm)
    rule beta: app(lam(a, x. t[x]), s) ~> t[s]
    rule eta: lam(a, x. app(f, x)) ~> f
    rule same: tuple(2, x, x) ~> x)");
  return description;
}

const Description& notated_description() {
  static const Description description = description_in(R"syn(
    sort ty = base | arrow(ty, ty)
    sort tm = app(tm, tm) | lam(ty, [tm]tm) | let(tm, [tm]tm) | num(int) | add(tm, tm)
            | label(string, tm) | tuple(n: nat, tm^n) | fix([tm]tm)
    notation arrow(a, b)  = "$a -> $b"           right 2
    notation lam(t, x. b) = "fun $x : $t => $b"  right 1
    notation let(e, x. b) = "let $x = $e in $b"  right 1
    notation add(a, b)    = "$a + $b"            left 6
    notation app(f, a)    = "$f $a"              left 9
    notation num(n)       = "$n"
    notation label(s, a)  = '<"$s" $a>'
    notation tuple(n, a)  = "[$a,...]"
    notation comment "/*" "*/"
    rule beta: app(lam(a, x. t[x]), s) ~> t[s])syn");
  return description;
}

/// As `--from FILE.syn` has them, for the lambda calculus.
const notation::Table* foreign_notations() {
  static const auto table = read_foreign_notations(*Source::of_text("test", R"syn(
    notation lam(x. b) = "(fn ($x...) $b)"
    notation lam(x. b) = "Abs $b"
    notation app(f, a) = "[$f $a...]"
    notation variable x = "$x"
    notation index i = "Ix $i"
    notation comment "//")syn"),
                                                   no_files, nullptr);
  return table.get();
}

/// Tables are dear to make, so each is kept.
const notation::Table* built_in_table(Form form, bool is_described, bool prints_indices) {
  static std::map<std::tuple<Form, bool, bool>, std::shared_ptr<const notation::Table>> tables;
  auto& table = tables[{form, is_described, prints_indices}];
  if (!table) {
    table = built_in_notations(is_described ? test_description().syntax : Syntax::lambda(), form,
                               prints_indices);
  }
  return table.get();
}

void require(bool holds, const std::string& fault) {
  if (holds) return;
  std::fprintf(stderr, "fault: %s\n", fault.c_str());
  std::abort();
}

void check_engines(Store& store, const Description* description, Term term) {
  std::optional<Term> agreed;
  for (const Strategy strategy :
       {Strategy::normal, Strategy::applicative, Strategy::lazy, Strategy::hereditary}) {
    Reduction reduction{strategy, false, 200, std::nullopt};
    if (description != nullptr) reduction.rules = description->rules;
    Effort effort;
    Term normal = normalise(store, term, reduction, effort);
    if (description != nullptr) return;
    normal.node = HintEraser(store).erase(normal.node);
    require(normal == agreed.value_or(normal), "the engines disagree");
    agreed = normal;
  }
}

/// Another program's notation has no scopes, so free variables are compared by name.
bool reads_back(Store& store, const std::string& text, const ReadOptions& options,
                const Scoped& original) {
  const std::vector<ParsedItem> items = items_in(text, options);
  if (items.size() != 1 || items[0].status != Status::ok) return false;
  const Scoped again = first_term(store, items[0]);
  const Scope scope = joint_scope(original.scope, again.scope);
  HintEraser hints(store);
  const auto canonical = [&](const Scoped& scoped) {
    return move_to_scope(store, {hints.erase(scoped.term.node), scoped.term.thinning}, scoped.scope,
                         scope);
  };
  return canonical(original) == canonical(again);
}

/// Writes the term in the notations that it was read in. Declared ones may fall back on the prefix
/// form, as in `write_faithfully`. Those that the fuzzer makes up may even defeat that.
void check_notations(Store& store, const Scoped& scoped, const ReadOptions& options) {
  std::string text;
  for (const std::size_t prefix_levels : {std::size_t{0}, std::size_t{1}, SIZE_MAX}) {
    text = text_of(store, *options.syntax, scoped,
                   {.form = options.form,
                    .keeps_names = options.keeps_names,
                    .notations = options.notations,
                    .prefix_levels = prefix_levels});
    if (reads_back(store, text, options, scoped)) return;
    if (traits_of(options.form).family == FormFamily::derived) break;
  }
  require(reader == "notations", "this does not read back in its notations: " + text);
}

void check_item(const ParsedItem& item, const ReadOptions& options,
                const Description* description) {
  for (const Diagnostic& diagnostic : item.diagnostics) {
    require(!render(diagnostic, nullptr, false).empty() && !diagnostic.message.empty(),
            "an empty message");
  }
  if (item.status != Status::ok || item.role == ParsedItem::Role::notice) return;
  constexpr std::uint32_t largest_tree = 300;
  Store store;
  const Scoped scoped = first_term(store, item);
  if (store.tree_size(scoped.term.node) > largest_tree || store.size() > 10 * largest_tree) return;
  const std::string broken = find_broken_round_trip(store, *options.syntax, scoped);
  require(broken.empty(), "this does not read back: " + broken);
  if (options.notations != nullptr) check_notations(store, scoped, options);
  check_engines(store, description, scoped.term);
}

void check_items(std::string_view text, const ReadOptions& options,
                 const Description* description) {
  for (const ParsedItem& item : items_in(text, options)) check_item(item, options, description);
}

/// The first byte chooses the options.
void read_terms(unsigned choice, std::string_view text, const Description* description) {
  const auto has = [&](unsigned bit) { return (choice >> bit & 1U) != 0; };
  const bool serves_both = reader == "codb" || reader == "json";
  if (reader == "described" || (serves_both && has(0))) description = &test_description();
  ReadOptions options;
  if (description != nullptr) options.syntax = &description->syntax;
  options.is_json = reader == "json";
  options.form = form_named(reader).value_or(!has(1)  ? Form::named
                                             : has(2) ? Form::index
                                                      : Form::level);
  options.keeps_names = has(3);
  options.letters = has(4) && description == nullptr;
  options.lines = has(7);
  check_items(text, options, description);
}

/// Terms in a built-in form, in the notations of `own`, or in fixed ones.
void read_notated_terms(unsigned choice, std::string_view text, const Description* own) {
  const auto has = [&](unsigned bit) { return (choice >> bit & 1U) != 0; };
  const Description* description = own;
  ReadOptions options;
  if (const std::optional<Form> form = form_named(reader)) {
    if (has(0)) description = &test_description();
    options.form = *form;
    options.notations = built_in_table(*form, has(0), has(1));
  } else if (own == nullptr && has(0)) {
    options.form = Form::notation;
    options.notations = foreign_notations();
  } else {
    if (own == nullptr) description = &notated_description();
    options.notations = description->notations.get();
  }
  if (description != nullptr) options.syntax = &description->syntax;
  options.keeps_names = has(3);
  options.lines = has(7);
  check_items(text, options, description);
}

std::string_view start_of_system(unsigned choice) {
  if (reader != "ari") return reader == "hrs" ? "(FUN) (RULES)" : "(RULES)";
  if ((choice & 1U) != 0) return "(format TRS)";
  return (choice & 2U) != 0 ? "(format MSTRS)" : "(format higher-order)";
}

/// Whatever is read must get an answer, and the terms of a `no` must be well kinded.
void read_system(unsigned choice, std::string_view text) {
  const Description description = description_in(join(start_of_system(choice), text));
  Store store;
  Budget steps{{.steps = 300}};
  const Confluence result =
      judge_confluence(store, description.syntax, description.rules, {}, steps);
  if (!result.counterexample) return;
  for (const std::vector<RewriteStep>& way : result.counterexample->ways) {
    const std::string broken = find_broken_round_trip(
        store, description.syntax, {result.counterexample->scope, way.back().result});
    require(broken.empty(), "this does not read back: " + broken);
  }
}

/// Whatever single beta step Elsa allows must be one without names too.
void read_elsa(std::string_view text) {
  const auto source = Source::of_text("", text);
  static_cast<void>(elsa::is_elsa(source->lines_from(0)));
  const ReadOptions options;
  Definitions definitions;
  const auto items = read_elsa_items(*source, options, definitions);
  while (const std::optional<ParsedItem> item = items->next()) {
    require(item->status == Status::ok || !item->diagnostics.empty(), "an error without a message");
    if (item->status != Status::ok) continue;
    Store store;
    const auto width = static_cast<Width>(item->scope.size());
    const std::vector<Term> terms = to_co_de_bruijn(store, item->terms, width);
    const std::vector<Link>& links = item->chain->links;
    require(terms.size() == links.size() + 1 + item->replaced.size(), "a term is missing");
    const StepRules rules{{Strategy::normal, false, 200, std::nullopt}, Strategy::automatic, 200};
    std::vector<Effort> efforts;
    ElsaJudge judge(store, item->scope, {Thinning::none(width), {}}, rules, efforts);
    for (std::size_t at = 0; at < links.size(); ++at) {
      const bool holds = !judge.flaw_of(links[at], terms[at], terms[at + 1]);
      if (!holds || links[at].kind != Link::Kind::beta || links[at].is_backwards) continue;
      require(ReductionClaims(store, rules, efforts).holds_in_one_step(terms[at], terms[at + 1]),
              "a step with names is none without");
    }
  }
}

void run(unsigned choice, std::string_view text) {
  if (text.find("import") != std::string_view::npos) return; // it would open this machine's files
  Budget budget({.memory = std::size_t{2} << 20U});
  const Budget::Scope scope(budget);
  try {
    if (reader == "trs" || reader == "hrs" || reader == "ari") return read_system(choice, text);
    if (reader == "sexp" || reader == "haskell" || reader == "tree" || reader == "notated")
      return read_notated_terms(choice, text, nullptr);
    if (reader == "elsa") return read_elsa(text);
    if (reader != "description" && reader != "notations") return read_terms(choice, text, nullptr);
    const std::size_t divider = text.find('@'); // terms follow it
    const Description description = description_in(text.substr(0, divider));
    if (divider == std::string_view::npos) return;
    (reader == "notations" ? read_notated_terms : read_terms)(choice, text.substr(divider + 1),
                                                              &description);
  } catch (const Failure&) {
    // A message is a proper end.
  }
}

} // namespace
} // namespace codb::testing

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  if (size > 0) codb::testing::run(bytes[0], {reinterpret_cast<const char*>(bytes) + 1, size - 1});
  return 0;
}
