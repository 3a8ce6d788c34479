#include "notation/clashes.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <map>

namespace codb::notation {
namespace {

constexpr std::size_t most_table_entries = 2'000'000;
constexpr std::size_t most_texts = 20'000;
constexpr std::size_t most_texts_of_a_size = 400; ///< for one hole
constexpr std::uint32_t largest_size = 5;

/// It stands for any name in a sample. Each gets a name of its own, so that two readings look
/// different.
constexpr char name_mark = '\n';

/// Some tokens with spaces between them. Its size is the number of productions that it has besides
/// the simplest that fill its holes.
struct Sample {
  std::string text;
  const Notation* latest = nullptr;
};

class ClashFinder {
public:
  ClashFinder(const Table& table, Parser& parser) : grammar_(table.grammar()), parser_(parser) {
    for (const Notation& notation : table.notations()) order_.emplace(&notation, order_.size());
    for (const Notation& notation : table.notations()) {
      if (notation.of == Notation::Of::constructor && !notation.is_prefix_form)
        static_cast<void>(parser.automaton().start(
            Grammar::category_of(table.syntax().constructor(notation.label).sort)));
    }
    in_conflict_ = parser.automaton().productions_in_conflict(most_table_entries);
    for (const char letter : std::string_view("xyzuvw")) {
      std::string& name = names_.emplace_back(1, letter);
      while (!grammar_.lexicon().is_name(name) && name.size() < 9) name += letter;
    }
    for (number_ = "1"; grammar_.lexicon().has_token(number_);) number_ += '1';
  }

  std::optional<Clash> run() {
    for (std::uint32_t size = 1; size <= largest_size; ++size) {
      for (std::size_t at = 0; at < grammar_.productions().size(); ++at) {
        const Production& production = grammar_.productions()[at];
        if (!is_worth_trying(at, size) || production.notation == nullptr) continue;
        for (const Sample& sample : samples_by(production, size, most_texts - tried_)) {
          if (auto clash = try_sample(sample, grammar_.category_made_by(production))) return clash;
          if (++tried_ == most_texts) return std::nullopt;
        }
      }
    }
    return std::nullopt;
  }

private:
  /// Each notation is tried alone, since two may be alike with no conflict between their tokens:
  /// `0` is also a number. Beyond that, a prefix form only encloses what is tried anyway.
  [[nodiscard]] bool is_worth_trying(std::size_t at, std::uint32_t size) const {
    const Production& production = grammar_.productions()[at];
    if (production.notation != nullptr && production.notation->is_prefix_form &&
        production.symbols.size() > 1)
      return false;
    return size == 1 || in_conflict_[at] || production.notation == nullptr ||
           (size == 2 && has_conflicts());
  }
  [[nodiscard]] bool has_conflicts() const { return std::ranges::count(in_conflict_, true) > 0; }

  [[nodiscard]] std::string text_of(Terminal terminal) const {
    switch (terminal) {
    case Terminal::name:
    case Terminal::bare: return {name_mark};
    case Terminal::number: return number_;
    case Terminal::quoted: return join('"', name_mark, '"');
    default: return grammar_.lexicon().spelling(terminal);
    }
  }

  [[nodiscard]] const Notation* later(const Notation* one, const Notation* other) const {
    if (one == nullptr || one->is_prefix_form) return other;
    if (other == nullptr || other->is_prefix_form) return one;
    return order_.at(one) > order_.at(other) ? one : other;
  }

  /// All of exactly this size. The recursion ends since sizes fall, or else a helper's rank does.
  const std::vector<Sample>& samples_for(const Symbol& symbol, std::uint32_t size) {
    const auto [known, is_new] = samples_.try_emplace({symbol, size});
    std::vector<Sample>& samples = known->second;
    if (!is_new) return samples;
    if (!symbol.is_hole) {
      if (size == 0 && symbol.terminal != Terminal::spine_head)
        samples.push_back({text_of(symbol.terminal)});
      return samples;
    }
    std::vector<Sample> found;
    for (const ProductionId id : grammar_.productions_of(symbol.category)) {
      const Production& production = grammar_.production(id);
      const bool is_simplest = is_free(production);
      if (!grammar_.takes(symbol, production.result) || (size == 0 && !found.empty())) continue;
      if (!is_simplest &&
          (size == 0 || !is_worth_trying(static_cast<std::size_t>(id), std::max(size, 2U))))
        continue;
      std::ranges::move(samples_by(production, size + (is_simplest ? 1 : 0), most_texts_of_a_size),
                        std::back_inserter(found));
    }
    return samples = std::move(found);
  }

  /// A variable, and the first member of a list, add nothing to the size.
  [[nodiscard]] static bool is_free(const Production& production) {
    if (production.notation == nullptr) return production.symbols.size() == 1;
    return production.notation->of != Notation::Of::constructor;
  }

  /// At most `most` of those that have `production` at the root, which counts 1.
  std::vector<Sample> samples_by(const Production& production, std::uint32_t size,
                                 std::size_t most) {
    std::vector<Sample> samples;
    extend({"", production.notation}, production.symbols, size - 1, most, samples);
    return samples;
  }

  /// A template such as `pair($b, $a)` can clash with a prefix form only with no space before its
  /// bracket.
  [[nodiscard]] bool touches(std::string_view text, const Symbol& next) const {
    const Lexicon& lexicon = grammar_.lexicon();
    const std::string_view last = text.substr(text.rfind(' ') + 1);
    return !next.is_hole && lexicon.spelling(next.terminal) == "(" && is_word_byte(last.back()) &&
           lexicon.is_template_token(last) && !lexicon.would_start_prefix_form(last);
  }

  [[nodiscard]] std::string with_names(std::string_view sample) const {
    std::string text;
    std::size_t used = 0;
    for (const char byte : sample) {
      if (byte == name_mark) text += names_[used++ % names_.size()];
      else text += byte;
    }
    return text;
  }

  void extend(const Sample& start, std::span<const Symbol> rest, std::uint32_t size,
              std::size_t most, std::vector<Sample>& samples) {
    if (rest.empty()) {
      if (size == 0) samples.push_back(start);
      return;
    }
    const std::string_view gap = start.text.empty() || touches(start.text, rest.front()) ? "" : " ";
    for (std::uint32_t own = rest.size() == 1 ? size : 0; own <= size; ++own) {
      for (const Sample& next : samples_for(rest.front(), own)) {
        if (samples.size() >= most) return;
        extend({join(start.text, gap, next.text), later(start.latest, next.latest)},
               rest.subspan(1), size - own, most, samples);
      }
    }
  }

  std::optional<Clash> try_sample(const Sample& sample, Category category) {
    const std::string named = with_names(sample.text);
    const std::string_view text = named;
    parser_.start(category);
    for (std::size_t at = 0; at < text.size();) {
      const Token token = grammar_.lexicon().token_at(text.substr(at), ' ', parser_.expecting());
      if (!parser_.take(token, static_cast<std::uint32_t>(at))) return std::nullopt;
      at = text.find_first_not_of(' ', at + token.length);
    }
    const TreeId root = parser_.finish();
    const ParseTree& tree = parser_.tree();
    const TreeId both = root == TreeId::none ? root : tree.find_ambiguity(root);
    if (both == TreeId::none) return std::nullopt;
    return Clash{named,
                 {tree.prefix_text(tree.children_of(both)[0], text),
                  tree.prefix_text(tree.children_of(both)[1], text)},
                 sample.latest};
  }

  const Grammar& grammar_;
  Parser& parser_;
  std::vector<bool> in_conflict_;
  std::map<const Notation*, std::size_t> order_;
  std::map<std::pair<Symbol, std::uint32_t>, std::vector<Sample>> samples_;
  std::vector<std::string> names_;
  std::string number_;
  std::size_t tried_ = 0;
};

} // namespace

std::optional<Clash> find_clash(const Table& table) {
  const Table::BorrowedParser parser = table.borrow_parser();
  return ClashFinder(table, *parser).run();
}

} // namespace codb::notation
