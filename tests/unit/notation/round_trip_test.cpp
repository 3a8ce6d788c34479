#include "answer/read_back_check.hpp"
#include "base/text.hpp"
#include "read/notation/built_in.hpp"
#include "session/job.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

// Random notations and terms. The reference is the prefix form, which has a reader and a printer of
// its own.
namespace codb::testing {
namespace {

/// A description with random templates, and terms of it in the prefix form.
class RandomNotations {
public:
  explicit RandomNotations(naive::Random& random) : random_(random), sorts_(1 + random.below(2)) {
    for (std::size_t at = 0, count = 3 + random.below(5); at < count; ++at) add_constructor();
    if (random.one_in(4))
      declarations_ += random.pick<std::string>(
          {"notation letters '-'\n", "notation keywords 'contextual'\n",
           "notation keywords 'joined'\n", "notation escapes 'haskell'\n",
           "notation variable x = '$$$x' atom\n", "notation comment '//'\n"});
  }

  [[nodiscard]] std::string description() const {
    return join(sorts_ == 1 ? "sort s0\n" : "sort s0\nsort s1\n", declarations_);
  }
  [[nodiscard]] std::string term(std::size_t depth) { return built(random_.pick(forms_), depth); }

private:
  enum class Holds : std::uint8_t { term, body, terms, number, text, bare_text };
  struct Slot {
    Holds holds;
    std::size_t sort;
    std::size_t bound_sort;
  };
  struct TermForm {
    std::string name;
    std::size_t sort;
    std::vector<Slot> slots{};
  };

  void add_constructor() {
    TermForm form{join('c', forms_.size()), random_.below(sorts_)};
    std::vector<std::string> kinds;
    std::vector<std::string> parameters;
    std::vector<std::string> holes;
    for (const std::size_t count = random_.pick<std::size_t>({0, 1, 1, 1, 2, 2, 2, 2, 3});
         form.slots.size() < count;) {
      const Holds holds = random_.one_in(2) ? Holds::term : static_cast<Holds>(random_.below(6));
      const Slot slot{holds, random_.one_in(3) ? random_.below(sorts_) : form.sort,
                      random_.below(sorts_)};
      const std::string hole = join('h', form.slots.size());
      form.slots.push_back(slot);
      kinds.push_back(kind_of(slot, hole));
      parameters.push_back(holds == Holds::body ? join('x', hole, ". ", hole) : hole);
      if (holds == Holds::body) holes.push_back(join("$x", hole, random_.one_in(12) ? "..." : ""));
      if (holds == Holds::text) holes.push_back(join("\"$", hole, '"'));
      else if (holds == Holds::terms || (holds == Holds::term && random_.one_in(30)))
        holes.push_back(
            join('$', hole, random_.pick<std::string>({"", ",", ",", ";", "|"}), "..."));
      else holes.push_back(join('$', hole));
    }
    declarations_ += join("sort s", form.sort, " += ", call(form.name, kinds), '\n');
    if (random_.one_in(3)) add_special_case(form, parameters, holes);
    if (!random_.one_in(10)) add_notation(call(form.name, parameters), holes);
    forms_.push_back(std::move(form));
  }

  void add_notation(const std::string& head, const std::vector<std::string>& holes) {
    // One draw in each statement, since compilers evaluate arguments in different orders.
    declarations_ += join("notation ", head, " = '", template_with(holes), "' ");
    if (random_.one_in(12)) {
      declarations_ += "atom\n";
      return;
    }
    declarations_ += random_.pick<std::string>({"left ", "right ", "none "});
    declarations_ += join(random_.below(12), '\n');
  }

  /// For a last argument that is some constant, or that does not use its variable.
  void add_special_case(const TermForm& form, std::vector<std::string> parameters,
                        std::vector<std::string> holes) {
    if (form.slots.empty()) return;
    const Slot last = form.slots.back();
    const auto constant = std::ranges::find_if(forms_, [&](const TermForm& other) {
      return other.slots.empty() && other.sort == last.sort;
    });
    if (last.holds == Holds::body) {
      parameters.back() = join("_. h", parameters.size() - 1);
      holes.erase(holes.end() - 2);
    } else if (last.holds == Holds::term && constant != forms_.end()) {
      parameters.back() = constant->name;
      holes.pop_back();
    } else {
      return;
    }
    add_notation(call(form.name, parameters), holes);
  }

  [[nodiscard]] static std::string kind_of(const Slot& slot, const std::string& hole) {
    switch (slot.holds) {
    case Holds::term: return join('s', slot.sort);
    case Holds::body: return join("[s", slot.bound_sort, "]s", slot.sort);
    case Holds::terms: return join('n', hole, ": nat, s", slot.sort, "^n", hole);
    case Holds::number: return "int";
    default: return "string";
    }
  }

  [[nodiscard]] static std::string call(const std::string& name,
                                        const std::vector<std::string>& arguments) {
    std::string text;
    for (const std::string& argument : arguments) text += join(text.empty() ? "(" : ", ", argument);
    return join(name, text, text.empty() ? "" : ")");
  }

  /// Among them are codb's own signs, signs that start others, and the names that binders are
  /// given.
  [[nodiscard]] std::string token() {
    static const std::vector<std::string> tokens{
        "+",  "++", "-",  "*",  "/",  "<", ">",  ">>", "<=",  "=",  "==", "->",
        "=>", ":",  "::", ".",  "!",  "?", "|",  "&",  "\\",  "@",  "#",  "~",
        "^",  ",",  ";",  "λ",  "∀",  "→", "¬",  "0",  "let", "in", "if", "a",
        "b",  "fn", "of", "c0", "c1", "%", "--", "|-", "_",   "and"};
    return random_.pick(tokens);
  }

  [[nodiscard]] std::string template_with(std::vector<std::string> holes) {
    if (holes.size() > 1 && random_.one_in(4)) std::swap(holes.front(), holes.back());
    std::vector<std::string> pieces;
    if (holes.empty() || random_.one_in(2)) pieces.push_back(token());
    for (std::size_t at = 0; at < holes.size(); ++at) {
      if (at > 0 && !random_.one_in(6)) pieces.push_back(token());
      pieces.push_back(holes[at]);
    }
    if (random_.one_in(4)) {
      const std::string brackets = random_.pick<std::string>({"()", "[]", "{}"});
      pieces.insert(pieces.begin() + static_cast<std::ptrdiff_t>(random_.below(pieces.size())),
                    brackets.substr(0, 1));
      pieces.push_back(brackets.substr(1));
    } else if (random_.one_in(5)) {
      pieces.push_back(token());
    }
    std::string text;
    const auto is_letter = [](char byte) {
      return byte == '_' || std::isalnum(static_cast<unsigned char>(byte)) != 0;
    };
    for (const std::string& piece : pieces) {
      const bool would_join = !text.empty() && is_letter(text.back()) && is_letter(piece.front());
      text += join(!text.empty() && (would_join || !random_.one_in(3)) ? " " : "", piece);
    }
    return text;
  }

  [[nodiscard]] std::string term_of(std::size_t sort, std::size_t depth) {
    for (std::size_t tries = 0; depth > 0 && tries < 3; ++tries) {
      if (const TermForm& form = random_.pick(forms_); form.sort == sort)
        return built(form, depth - 1);
    }
    return join(random_.one_in(2) ? 'p' : 'q', sort);
  }

  [[nodiscard]] std::string built(const TermForm& form, std::size_t depth) {
    std::vector<std::string> arguments;
    for (const Slot& slot : form.slots) {
      if (slot.holds == Holds::number) {
        arguments.push_back(random_.pick<std::string>({"0", "1", "42", "-7"}));
      } else if (slot.holds == Holds::text || slot.holds == Holds::bare_text) {
        arguments.push_back(join('"',
                                 random_.pick<std::string>(
                                     {"w", "w", "w", "go", "1.5", "7", "if", "", "u v", "#f", "+"}),
                                 '"'));
      } else if (slot.holds == Holds::terms) {
        const std::size_t count = random_.below(4);
        arguments.push_back(join(count));
        for (std::size_t at = 0; at < count; ++at)
          arguments.push_back(term_of(slot.sort, random_.below(depth + 1)));
      } else {
        arguments.push_back(join(slot.holds == Holds::body ? join('p', slot.bound_sort, ". ") : "",
                                 term_of(slot.sort, depth)));
      }
    }
    return call(form.name, arguments);
  }

  naive::Random& random_;
  std::size_t sorts_;
  std::vector<TermForm> forms_;
  std::string declarations_;
};

/// The start of the tree that `text` has, or else where the parser stops. It knows no comments.
std::string parse_outcome(const notation::Table& table, std::string_view text, bool takes_runs) {
  const notation::Table::BorrowedParser parser = table.borrow_parser();
  parser->start(table.grammar().any_term());
  for (std::uint32_t at = 0; at < text.size();) {
    if (text[at] == ' ' || text[at] == '\n') {
      ++at;
      continue;
    }
    const notation::Token token = table.lexicon().token_at(
        text.substr(at), at == 0 ? ' ' : text[at - 1], parser->expecting());
    if (!parser->take(token, at)) return join("stops at ", at);
    at += token.length;
    if (takes_runs) at += parser->take_simple_run(text.substr(at), at).length;
  }
  const notation::TreeId root = parser->finish();
  return root == notation::TreeId::none ? "unfinished" : parser->tree().prefix_text(root, text);
}

/// Compares the parser's fast path with its general one, on a text and on that text with slips.
void check_simple_runs(const notation::Table& table, std::string text, naive::Random& random) {
  constexpr std::string_view slips = " ()[]{}\"'|_-?.,:#0aAc";
  text += '\n';
  for (std::size_t turn = 0; turn < 3; ++turn) {
    INFO("text: ", text);
    CHECK(parse_outcome(table, text, true) == parse_outcome(table, text, false));
    const std::size_t place = random.below(text.size());
    text.insert(place, 1, slips[random.below(slips.size())]);
  }
}

struct NotationTally {
  std::size_t accepted_sets = 0;
  std::size_t terms = 0;
  std::size_t fallbacks = 0; ///< terms whose first text did not read back
  std::size_t brackets = 0;
};

class NotationTrial {
public:
  NotationTrial(Job& job, NotationTally& tally, naive::Random& random)
      : job_(job), tally_(tally), random_(random) {}

  void run(const std::string& prefix_text) {
    const Scoped term = read_term(job_.store(), prefix_text, reading(nullptr));
    const std::string wanted = plain_text(term);
    Output faithful;
    write_faithfully(job_.store(), faithful, subject_of(term), {.notations = notations()});
    const std::string text(faithful.view());
    INFO("term: ", wanted, "\n  printed: ", text);
    CHECK(meaning_of(text) == wanted);
    ++tally_.terms;
    check_simple_runs(*notations(), text, random_);

    Output first_try;
    write_term(first_try, subject_of(term), {.notations = notations()});
    if (text == first_try.view()) check_brackets(text, wanted);
    else ++tally_.fallbacks;
  }

private:
  [[nodiscard]] const notation::Table* notations() const {
    return job_.session().notations_of(Form::named, NotationsFor::inputs);
  }
  [[nodiscard]] ReadOptions reading(const notation::Table* table) const {
    ReadOptions options;
    options.syntax = &job_.syntax();
    options.notations = table;
    return options;
  }
  [[nodiscard]] Subject subject_of(const Scoped& term) const {
    return {job_.store(), job_.syntax(), term.scope, term.term, true};
  }
  [[nodiscard]] std::string plain_text(const Scoped& term) const {
    Output out;
    write_term(out, subject_of(term), {});
    return std::string(out.view());
  }
  /// In the prefix form, or empty unless it is one term.
  [[nodiscard]] std::string meaning_of(const std::string& text) const {
    const std::vector<ParsedItem> items = items_in(text, reading(notations()));
    const bool is_term = items.size() == 1 && items[0].status == Status::ok &&
                         items[0].role == ParsedItem::Role::term;
    return is_term ? plain_text(first_term(job_.store(), items[0])) : "";
  }

  void check_brackets(const std::string& text, const std::string& wanted) {
    std::vector<std::size_t> openers;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '(') openers.push_back(at);
      if (text[at] != ')') continue;
      std::string without = text;
      without[openers.back()] = without[at] = ' ';
      openers.pop_back();
      INFO("without a pair of brackets: ", without);
      CHECK(meaning_of(without) != wanted);
      ++tally_.brackets;
    }
  }

  Job& job_;
  NotationTally& tally_;
  naive::Random& random_;
};

void try_random_notations(unsigned seed, NotationTally& tally) {
  naive::Random random(seed);
  RandomNotations language(random);
  const std::string description = language.description();
  INFO("seed ", seed, ":\n", description);
  Code refusal = Code::bad_notation;
  Session session({}, {.report = [&](const Diagnostic& diagnostic) { refusal = diagnostic.code; }});
  if (session.describe({Input::Kind::text, "random.syn", description}) != Outcome::success) {
    CHECK(refusal == Code::bad_notation);
    return;
  }
  if (session.notations_of(Form::named, NotationsFor::inputs) == nullptr) return;
  ++tally.accepted_sets;
  Job job(session);
  job.start();
  job.run([&] {
    for (std::size_t turn = 0; turn < 12; ++turn)
      CHECK_NOTHROW(NotationTrial(job, tally, random).run(language.term(turn % 4)));
  });
}

TEST_CASE("random notations are refused, or their terms read back and have no bracket to spare") {
  constexpr unsigned sets = 400;
  NotationTally tally;
  for (unsigned seed = 0; seed < sets; ++seed) try_random_notations(seed, tally);
  INFO(tally.accepted_sets, " sets, ", tally.terms, " terms, ", tally.fallbacks, " fallbacks, ",
       tally.brackets, " brackets");
  CHECK(tally.accepted_sets > sets / 3);
  CHECK(tally.accepted_sets < sets * 9 / 10);
  CHECK(tally.brackets > tally.terms / 2);
  CHECK(tally.fallbacks < tally.terms / 20);
}

TEST_CASE("runs of simple tokens are parsed as single tokens are, in the built-in forms") {
  naive::Random random(1);
  const Syntax& syntax = *ReadOptions().syntax;
  for (const Form form : {Form::sexp, Form::haskell, Form::tree}) {
    for (const bool prints_indices : {false, true}) {
      const auto table = built_in_notations(syntax, form, prints_indices);
      for (std::size_t turn = 0; turn < 100; ++turn) {
        Store store;
        std::string text = "app";
        for (std::size_t left = random.below(4); left > 0; --left)
          text = random.one_in(2) ? join("\\x. x (", text, ')') : join('(', text, ") x lam");
        const WriteOptions options{.form = form, .notations = table.get()};
        check_simple_runs(*table, text_of(store, syntax, read_term(store, text), options), random);
      }
    }
  }
}

} // namespace
} // namespace codb::testing
