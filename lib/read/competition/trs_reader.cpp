#include "grammar/foreign/trs.hpp"
#include "read/competition/first_order.hpp"
#include "read/competition/remark_reader.hpp"
#include "read/competition/text_parser.hpp"
#include "read/competition/written_system.hpp"

namespace codb {
namespace competition {

namespace trs = grammar::trs;

template <> inline constexpr std::string_view wanted<trs::close_round> = "')'";
template <> inline constexpr std::string_view wanted<trs::arrow> = "'->'";
template <> inline constexpr std::string_view wanted<trs::names_end> = "a name or ')'";
template <> inline constexpr std::string_view wanted<trs::token<trs::declared>> = "a name";
template <> inline constexpr std::string_view wanted<trs::token<trs::sort>> = "a sort";
template <>
inline constexpr std::string_view wanted<trs::sorts_arrow> = "an arity, or sorts with '->'";
template <> inline constexpr std::string_view wanted<trs::signature_end> = "'(NAME ARITY)' or ')'";
template <> inline constexpr std::string_view wanted<trs::operand> = "a term";
template <> inline constexpr std::string_view wanted<trs::argument_end> = "',' or ')'";
template <> inline constexpr std::string_view wanted<trs::rules_end> = "a rule or ')'";
template <> inline constexpr std::string_view wanted<trs::remark> = "a comment that ends in ')'";
template <>
inline constexpr std::string_view wanted<trs::section_body> = "FUN, SIG, VAR, RULES or COMMENT";
template <>
inline constexpr std::string_view wanted<trs::system_end> = "a section, such as '(RULES ...)'";

namespace {

class TrsReader : public RemarkReader {
public:
  explicit TrsReader(WrittenSystem& system) : system_(system), first_order_(system) {}

  using RemarkReader::holds;
  using RemarkReader::on;

  void on(Found<trs::variable> name) { variables_.insert(name.text); }
  void on(Found<trs::declared> name) {
    system_.functions.push_back({name.text, name.offset, WrittenSystem::nothing});
  }
  void on(Found<trs::arity> arity) {
    system_.functions.back().type = first_order_.type_of_arity(arity.text, arity.offset);
  }
  void on(Found<trs::sort> sort) {
    sorts_.push_back(system_.add({Form::sort, sort.offset, sort.text}));
  }
  void on(Found<trs::sorts>) {
    system_.join_types(sorts_, 0);
    system_.functions.back().type = sorts_.back();
    sorts_.clear();
    is_sorted_ = true;
  }

  [[nodiscard]] bool holds(trs::wants_operand) const { return term_ == WrittenSystem::nothing; }
  [[nodiscard]] bool holds(trs::in_brackets) const { return !calls_.empty(); }
  void on(Found<trs::use> name) { term_ = system_.add({Form::name, name.offset, name.text}); }
  void on(Found<trs::no_arguments>) { empty_calls_.push(term_); }
  void on(Found<trs::opener>) { calls_.push(take_term()); }
  void on(Found<trs::next_argument>) { calls_.back() = system_.apply(calls_.back(), take_term()); }
  void on(Found<trs::closer>) { term_ = system_.apply(calls_.pop(), term_); }
  void on(Found<trs::term>) { sides_ = {sides_.right, take_term()}; }
  void on(Found<trs::rule>) { system_.rules.push_back(sides_); }
  void on(Found<trs::rules>) { has_rules_ = true; }

  static void on(Found<trs::relative_arrow> arrow) {
    refuse_extension(Extension::relative_rules, {arrow.offset, 3});
  }
  static void on(Found<trs::conditions_start> bar) {
    refuse_extension(Extension::conditions, {bar.offset, 1});
  }
  static void on(Found<trs::other_section> name) {
    refuse_if_extension(name.text, name.offset);
    throw SyntaxError(
        Code::unexpected_token, {name.offset},
        join("expected ", wanted<trs::section_body>, ", found ", quote(printable(name.text))));
  }

  void on(Found<trs::system>) {
    if (!has_rules_)
      throw SyntaxError(Code::unexpected_end, {0}, "expected a section '(RULES ...)', found none");
    if (system_.functions.empty()) first_order_.declare_all_but(variables_);
    else check_names();
    for (const Place place : empty_calls_) {
      const WrittenSystem::Part& call = system_.parts[place];
      if (!variables_.contains(call.name)) continue;
      throw SyntaxError(Code::wrong_arity, {call.offset},
                        quote(call.name) + " is a variable, so it takes no brackets");
    }
    first_order_.check();
  }

private:
  using Place = WrittenSystem::Place;
  using Form = WrittenSystem::Part::Form;

  Place take_term() { return std::exchange(term_, WrittenSystem::nothing); }

  /// For a system with a SIG section. One with sorts need not list its variables.
  void check_names() const {
    FirstOrderSystem::Names known = variables_;
    for (const WrittenSystem::Declaration& function : system_.functions) {
      known.insert(function.name);
      if (!variables_.contains(function.name)) continue;
      throw SyntaxError(Code::duplicate_name, {function.offset},
                        quote(function.name) + " is declared in both SIG and VAR");
    }
    if (is_sorted_ && variables_.empty()) return;
    for (const WrittenSystem::Part& use : system_.parts) {
      if (use.form != Form::name || known.contains(use.name)) continue;
      throw SyntaxError(Code::unknown_name, {use.offset},
                        quote(use.name) + " is declared in neither SIG nor VAR");
    }
  }

  WrittenSystem& system_;
  FirstOrderSystem first_order_;
  FirstOrderSystem::Names variables_;
  std::vector<Place> sorts_;            ///< of the function being declared
  Place term_ = WrittenSystem::nothing; ///< the one just read
  Buffer<Place> calls_;                 ///< that are open, each with its arguments so far
  Buffer<Place> empty_calls_;           ///< such as `a()`
  WrittenSystem::Sides sides_{};
  bool is_sorted_ = false;
  bool has_rules_ = false;
};

} // namespace
} // namespace competition

WrittenSystem parse_trs(std::string_view text) {
  WrittenSystem system;
  competition::TrsReader reader(system);
  competition::parse_text<grammar::trs::system>(text, reader);
  return system;
}

bool declares_types(std::string_view text) {
  competition::RemarkReader reader;
  return competition::parse_text<grammar::trs::typed_system>(text, reader);
}

} // namespace codb
