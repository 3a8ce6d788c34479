#include "grammar/foreign/hrs.hpp"
#include "read/competition/remark_reader.hpp"
#include "read/competition/text_parser.hpp"
#include "read/competition/written_system.hpp"

namespace codb {
namespace competition {

namespace hrs = grammar::hrs;

template <> inline constexpr std::string_view wanted<hrs::close_round> = "')'";
template <> inline constexpr std::string_view wanted<hrs::arrow> = "'->'";
template <> inline constexpr std::string_view wanted<hrs::type_part> = "a type";
template <>
inline constexpr std::string_view wanted<hrs::colon> =
    "':' and a type, which every name has in the HRS format";
template <> inline constexpr std::string_view wanted<hrs::declarations_end> = "a name or ')'";
template <> inline constexpr std::string_view wanted<hrs::token<hrs::binder>> = "a variable";
template <> inline constexpr std::string_view wanted<hrs::dot> = "'.'";
template <> inline constexpr std::string_view wanted<hrs::operand> = "a term";
template <> inline constexpr std::string_view wanted<hrs::term_end> = "',' or ')'";
template <> inline constexpr std::string_view wanted<hrs::rules_end> = "',' or ')' after the rule";
template <> inline constexpr std::string_view wanted<hrs::remark> = "a comment that ends in ')'";
template <>
inline constexpr std::string_view wanted<hrs::section_body> = "FUN, VAR, RULES or COMMENT";
template <>
inline constexpr std::string_view wanted<hrs::system_end> = "a section, such as '(RULES ...)'";

namespace {

class HrsReader : public RemarkReader {
public:
  explicit HrsReader(WrittenSystem& system) : system_(system) { system.variables.emplace(); }

  [[nodiscard]] bool has_rules() const { return has_rules_; }

  using RemarkReader::holds;
  using RemarkReader::on;

  void on(Found<hrs::type_start>) { type_starts_.push_back(types_.size()); }
  void on(Found<hrs::sort> sort) {
    types_.push_back(system_.add({Form::sort, sort.offset, sort.text}));
  }
  void on(Found<hrs::type>) {
    system_.join_types(types_, type_starts_.back());
    type_starts_.pop_back();
  }
  void on(Found<hrs::declared> name) { declared_ = name; }
  void on(Found<hrs::declaration<"FUN">>) { system_.functions.push_back(declaration()); }
  void on(Found<hrs::declaration<"VAR">>) { system_.variables->push_back(declaration()); }

  [[nodiscard]] bool holds(hrs::has_operand) const { return frames_.back().run != nothing; }
  [[nodiscard]] bool holds(hrs::in_brackets) const { return brackets_ > 0; }
  void on(Found<hrs::term_start>) { frames_.push({}); }
  void on(Found<hrs::use> name) { add_operand(system_.add({Form::name, name.offset, name.text})); }
  void on(Found<hrs::binder> name) { frames_.push({nothing, name.offset, name.text}); }
  void on(Found<hrs::opener>) {
    ++brackets_;
    frames_.push({});
  }
  /// `f(a, b)` is `f (a) (b)`.
  void on(Found<hrs::next_argument> comma) {
    const Place argument = finish_frame();
    if (frames_.back().run == nothing)
      throw SyntaxError(Code::unexpected_token, {comma.offset},
                        "expected ')': a list of arguments needs a function");
    add_operand(argument);
    frames_.push({});
  }
  void on(Found<hrs::closer>) {
    --brackets_;
    add_operand(finish_frame());
  }
  void on(Found<hrs::term>) { sides_ = {sides_.right, finish_frame()}; }
  void on(Found<hrs::rule>) { system_.rules.push_back(sides_); }
  void on(Found<hrs::rules>) { has_rules_ = true; }

private:
  using Place = WrittenSystem::Place;
  using Form = WrittenSystem::Part::Form;
  static constexpr Place nothing = WrittenSystem::nothing;

  /// A whole term, a bracket or a binder, with the application that it has so far.
  struct OpenHrsTerm {
    Place run = nothing;
    Offset offset = 0;
    std::string_view bound{};
  };

  WrittenSystem::Declaration declaration() {
    const Place type = types_.back();
    types_.pop_back();
    return {declared_.text, declared_.offset, type};
  }

  void add_operand(Place operand) {
    frames_.back().run = system_.apply(frames_.back().run, operand);
  }

  /// Binders reach as far as they can.
  Place finish_frame() {
    while (!frames_.back().bound.empty()) {
      const OpenHrsTerm binder = frames_.pop();
      add_operand(system_.add({Form::lambda, binder.offset, binder.bound, nothing, binder.run}));
    }
    return frames_.pop().run;
  }

  WrittenSystem& system_;
  std::vector<Place> types_;
  std::vector<std::size_t> type_starts_;
  Found<hrs::declared> declared_{};
  Buffer<OpenHrsTerm> frames_;
  std::size_t brackets_ = 0;
  WrittenSystem::Sides sides_{};
  bool has_rules_ = false;
};

} // namespace
} // namespace competition

WrittenSystem parse_hrs(std::string_view text) {
  WrittenSystem system;
  competition::HrsReader reader(system);
  competition::parse_text<grammar::hrs::system>(text, reader);
  if (!reader.has_rules())
    throw SyntaxError(Code::unexpected_end, {0}, "expected a section '(RULES ...)', found none");
  return system;
}

bool opens_as_hrs(std::string_view text) {
  return competition::starts_as<grammar::seq<grammar::hrs::gap, grammar::one<'('>>>(text);
}

} // namespace codb
