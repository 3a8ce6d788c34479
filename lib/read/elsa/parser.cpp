#include "read/elsa/parser.hpp"

#include "grammar/foreign/elsa.hpp"
#include "read/competition/text_parser.hpp"
#include "read/options.hpp"

#include <map>

namespace codb {
namespace competition {

template <> inline constexpr std::string_view wanted<grammar::elsa::arrow> = "a name or '->'";
template <> inline constexpr std::string_view wanted<grammar::elsa::operand> = "a term";
template <>
inline constexpr std::string_view wanted<grammar::elsa::token<grammar::elsa::closer>> =
    "')', or an argument that is a name or in brackets";
template <>
inline constexpr std::string_view wanted<grammar::elsa::token<grammar::elsa::defined_name>> =
    "a name that starts with a letter";
template <>
inline constexpr std::string_view wanted<grammar::elsa::token<grammar::elsa::chain_name>> =
    "a name that starts with a letter";
template <> inline constexpr std::string_view wanted<grammar::elsa::equals> = "'='";
template <> inline constexpr std::string_view wanted<grammar::elsa::colon> = "':'";
template <>
inline constexpr std::string_view wanted<grammar::elsa::definition_end> =
    "let, eval, conf, or an argument that is a name or in brackets";
template <>
inline constexpr std::string_view wanted<grammar::elsa::chain_end> =
    "a step such as '=b>', or an argument that is a name or in brackets";
template <>
inline constexpr std::string_view wanted<grammar::elsa::any_item> =
    "let, eval or conf, as this is a file of Elsa's";

} // namespace competition

namespace elsa {
namespace {

namespace rules = grammar::elsa;
using competition::Found;

Link::Kind kind_of(std::string_view sign) {
  using enum Link::Kind;
  static const std::map<std::string_view, Link::Kind> kinds{
      {"a", alpha},       {"d", definitions},       {"b", beta},      {"e", eta},
      {"n", normal_step}, {"p", applicative_step},  {"*", any_steps}, {"n*", normal_steps},
      {"~", normalises},  {"p*", applicative_steps}};
  return kinds.at(sign);
}

class ItemActions {
public:
  explicit ItemActions(WrittenItem& item) : item_(item) {}

  void on(Found<rules::defined_name> name) {
    item_.is_definition = true;
    name_item(name.offset, name.text);
  }
  void on(Found<rules::chain_word> word) { item_.chain.must_end_normal = word.text == "eval"; }
  void on(Found<rules::chain_name> name) { name_item(name.offset, name.text); }

  void on(Found<rules::forward_operator> sign) {
    item_.chain.links.push_back({kind_of(sign.text)});
  }
  void on(Found<rules::backward_operator> sign) {
    item_.chain.links.push_back({.kind = kind_of(sign.text), .is_backwards = true});
  }
  void on(Found<rules::ending> letter) {
    using enum Link::Ending;
    item_.chain.links.back().ending = letter.text == "s"   ? strong
                                      : letter.text == "w" ? weak
                                                           : head;
  }
  void on(Found<rules::step_sign> sign) { item_.link_offsets.push_back(sign.offset); }

  [[nodiscard]] bool holds(rules::has_term) const { return frames_.back().has_term; }
  [[nodiscard]] bool holds(rules::in_brackets) const { return frames_.size() > 1; }
  void on(Found<rules::term_start>) { frames_.push_back({}); }
  void on(Found<rules::opener>) { frames_.push_back({}); }
  void on(Found<rules::closer>) {
    close_frame();
    add_operand();
  }
  void on(Found<rules::term>) { close_frame(); }

  void on(Found<rules::binder> name) {
    if (binders_.size() == widest_scope) {
      throw SyntaxError(Code::size_limit, {name.offset},
                        join("scope width limit of ", widest_scope, " variables reached"));
    }
    Name& entry = entry_of(name.offset, name.text);
    if (entry.hint == 0) {
      terms().hints.push_back({std::string(name.text)});
      entry.hint = static_cast<std::uint32_t>(terms().hints.size());
    }
    binders_.emplace_back(&entry, std::exchange(entry.binder, depth()));
    ++frames_.back().binders;
    terms().add(Op::open, 1);
  }
  void on(Found<rules::use> name) {
    Name& entry = entry_of(name.offset, name.text);
    if (entry.binder == none && entry.slot == none) {
      entry.slot = static_cast<std::uint32_t>(item_.first_uses.size());
      item_.terms.free_names.emplace_back(name.text);
      item_.first_uses.push_back(name.offset);
    }
    if (entry.binder == none) terms().add(Op::free, entry.slot);
    else terms().add(Op::bound, depth() - 1 - entry.binder);
    add_operand();
  }

private:
  using Op = DeBruijn::Op;
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Name {
    std::uint32_t binder = none; ///< the depth of the innermost
    std::uint32_t slot = none;   ///< among the free names
    std::uint32_t hint = 0;
  };
  /// A bracket, or the whole term. Its lambdas all stand at its start.
  struct ElsaBracket {
    bool has_term = false;
    Width binders = 0;
  };

  [[nodiscard]] DeBruijn& terms() { return item_.terms.terms; }
  [[nodiscard]] Width depth() const { return static_cast<Width>(binders_.size()); }

  static void check_letters(Offset offset, std::string_view name) {
    for (std::size_t at = 0; at < name.size(); at += unicode::first_of(name.substr(at)).length) {
      const std::string_view letter = name.substr(at, unicode::first_of(name.substr(at)).length);
      if (letter.size() > 1 && unicode::find_misfit(letter))
        throw SyntaxError(Code::bad_name, {offset + at}, "unexpected " + unicode::describe(letter));
    }
  }
  Name& entry_of(Offset offset, std::string_view name) {
    const auto [entry, is_new] = names_.try_emplace(name);
    if (is_new) check_letters(offset, name);
    return entry->second;
  }
  void name_item(Offset offset, std::string_view name) {
    check_letters(offset, name);
    item_.name = name;
    item_.name_offset = offset;
  }

  void add_operand() {
    if (std::exchange(frames_.back().has_term, true)) terms().add(Op::apply);
  }
  void close_frame() {
    for (Width left = frames_.back().binders; left > 0; --left) {
      const auto [name, shadowed] = binders_.back();
      binders_.pop_back();
      name->binder = shadowed;
      terms().add(Op::lambda, name->hint);
    }
    frames_.pop_back();
  }

  WrittenItem& item_;
  std::unordered_map<std::string_view, Name> names_;
  std::vector<std::pair<Name*, std::uint32_t>> binders_; ///< each with the binder that it hides
  std::vector<ElsaBracket> frames_;
};

} // namespace

bool is_elsa(std::string_view text) {
  const auto has = [&](std::string_view word) { return text.find(word) != std::string_view::npos; };
  return (has("eval") || has("conf")) && competition::starts_as<rules::elsa_text>(text);
}

std::vector<WrittenItem> parse_items(std::string_view text) {
  std::vector<WrittenItem> items;
  competition::Text input(text);
  for (competition::pass<rules::gap>(input); !input.empty();) {
    const char* const start = input.iterator();
    WrittenItem& item = items.emplace_back();
    item.start = input.offset_of(start);
    try {
      ItemActions actions(item);
      tao::pegtl::parse<rules::item, competition::Action, competition::Control>(input, actions);
    } catch (const SyntaxError& error) {
      item.error = error;
      input.iterator() = start;
      competition::pass<rules::faulty_item>(input);
    }
  }
  return items;
}

} // namespace elsa
} // namespace codb
