#include "grammar/foreign/ari.hpp"
#include "read/competition/first_order.hpp"
#include "read/competition/text_parser.hpp"
#include "read/competition/written_system.hpp"

#include <set>

namespace codb {
namespace competition {

namespace ari = grammar::ari;

template <> inline constexpr std::string_view wanted<ari::close_round> = "')'";
template <> inline constexpr std::string_view wanted<ari::arrow> = "'->'";
template <> inline constexpr std::string_view wanted<ari::inner_type> = "a type";
template <> inline constexpr std::string_view wanted<ari::token<ari::binder>> = "a variable";
template <> inline constexpr std::string_view wanted<ari::any_binder> = "'(VARIABLE TYPE)'";
template <> inline constexpr std::string_view wanted<ari::operand> = "a term";
template <>
inline constexpr std::string_view wanted<ari::token<ari::closer>> = "')' after the lambda's body";
template <> inline constexpr std::string_view wanted<ari::token<ari::sort>> = "a name";
template <> inline constexpr std::string_view wanted<ari::token<ari::declared>> = "a name";
template <>
inline constexpr std::string_view wanted<ari::declaration_body> =
    "fun, rule, or in a format with sorts, sort";
template <> inline constexpr std::string_view wanted<ari::opening> = "'(format ...)'";
template <>
inline constexpr std::string_view wanted<ari::token<ari::format>> = "TRS, MSTRS or higher-order";
template <> inline constexpr std::string_view wanted<ari::token<ari::arity>> = "an arity";
template <> inline constexpr std::string_view wanted<ari::system_end> = "'('";

namespace {

/// The files of the Termination Problem Database have been published without the last bracket of
/// any lambda. That is no less clear, since a lambda has one body.
enum class Lambdas : std::uint8_t { closed, unclosed };

class AriReader {
public:
  AriReader(WrittenSystem& system, Lambdas lambdas)
      : system_(system), first_order_(system), lambdas_(lambdas) {}

  [[nodiscard]] bool holds(ari::has_sorts) const { return format_ != "TRS"; }
  [[nodiscard]] bool holds(ari::has_lambdas) const { return format_ == "higher-order"; }
  void on(Found<ari::format> format) {
    format_ = format.text;
    if (format_ == "TRS" || format_ == "MSTRS" || format_ == "higher-order") return;
    refuse_word(format.offset, format_, wanted<ari::token<ari::format>>);
  }
  static void on(Found<ari::attribute> name) { refuse_word(name.offset, name.text, "')'"); }

  void on(Found<ari::type_start>) { type_starts_.push_back(types_.size()); }
  void on(Found<ari::sort> sort) {
    types_.push_back(system_.add({Form::sort, sort.offset, unquoted(sort.text)}));
  }
  void on(Found<ari::type>) {
    system_.join_types(types_, type_starts_.back());
    type_starts_.pop_back();
  }
  void on(Found<ari::sort_declaration>) { sorts_.insert(system_.parts[take_type()].name); }
  void on(Found<ari::declared> name) {
    system_.functions.push_back({unquoted(name.text), name.offset, nothing});
  }
  void on(Found<ari::function_type>) { system_.functions.back().type = take_type(); }
  void on(Found<ari::arity> arity) {
    system_.functions.back().type = first_order_.type_of_arity(arity.text, arity.offset);
  }

  [[nodiscard]] bool holds(ari::in_brackets) const { return frames_.size() > 1; }
  [[nodiscard]] bool holds(ari::may_close) const { return frames_.back().run != nothing; }
  [[nodiscard]] bool holds(ari::must_close) const {
    return frames_.back().binders > 0 && frames_.back().run != nothing;
  }
  void on(Found<ari::term_start>) { frames_.push({}); }
  void on(Found<ari::use> name) {
    add_operand(system_.add({Form::name, name.offset, unquoted(name.text)}));
  }
  void on(Found<ari::opener>) { frames_.push({}); }
  void on(Found<ari::lambda_start> start) {
    frames_.push({});
    if (lambdas_ == Lambdas::unclosed && !system_.unclosed_lambda)
      system_.unclosed_lambda = start.offset;
  }
  void on(Found<ari::binder> name) { add_binder(name.offset, name.text); }
  void on(Found<ari::untyped_binder> name) { add_binder(name.offset, name.text); }
  void on(Found<ari::typed_binder>) { binders_.back().first = take_type(); }
  void on(Found<ari::closer>) { add_operand(finish_frame()); }
  void on(Found<ari::term>) { sides_ = {sides_.right, finish_frame()}; }
  void on(Found<ari::rule>) { system_.rules.push_back(sides_); }

  void on(Found<ari::system>) const {
    if (!holds(ari::has_lambdas{})) first_order_.check();
    if (!holds(ari::has_sorts{})) return;
    for (const WrittenSystem::Part& part : system_.parts) {
      if (part.form != Form::sort || sorts_.contains(part.name)) continue;
      throw SyntaxError(Code::unknown_name, {part.offset},
                        join("unknown sort ", quote(part.name), "; declare it with '(sort ...)'"));
    }
  }

private:
  using Place = WrittenSystem::Place;
  using Form = WrittenSystem::Part::Form;
  static constexpr Place nothing = WrittenSystem::nothing;

  /// A whole term or a bracket, with the application that it has so far.
  struct OpenAriTerm {
    Place run = nothing;
    std::size_t binders = 0;
  };

  static std::string_view unquoted(std::string_view name) {
    return name.starts_with('|') ? name.substr(1, name.size() - 2) : name;
  }

  [[noreturn]] static void refuse_word(Offset offset, std::string_view word,
                                       std::string_view expected) {
    refuse_if_extension(word, offset);
    throw SyntaxError(Code::unexpected_token, {offset},
                      join("expected ", expected, ", found ", quote(printable(word))));
  }

  Place take_type() {
    const Place type = types_.back();
    types_.pop_back();
    return type;
  }

  void add_binder(Offset offset, std::string_view name) {
    binders_.push({Form::lambda, offset, unquoted(name)});
    ++frames_.back().binders;
  }

  void add_operand(Place operand) {
    while (true) {
      frames_.back().run = system_.apply(frames_.back().run, operand);
      if (lambdas_ == Lambdas::closed || frames_.back().binders == 0) return;
      operand = finish_frame();
    }
  }

  Place finish_frame() {
    OpenAriTerm frame = frames_.pop();
    for (; frame.binders > 0; --frame.binders) {
      binders_.back().second = frame.run;
      frame.run = system_.add(binders_.pop());
    }
    return frame.run;
  }

  WrittenSystem& system_;
  FirstOrderSystem first_order_;
  Lambdas lambdas_;
  std::string_view format_;
  std::set<std::string_view> sorts_;
  std::vector<Place> types_;
  std::vector<std::size_t> type_starts_;
  Buffer<OpenAriTerm> frames_;
  Buffer<WrittenSystem::Part> binders_;
  WrittenSystem::Sides sides_{};
};

WrittenSystem parse_ari_with(std::string_view text, Lambdas lambdas) {
  WrittenSystem system;
  AriReader reader(system, lambdas);
  parse_text<ari::system>(text, reader);
  return system;
}

} // namespace
} // namespace competition

WrittenSystem parse_ari(std::string_view text) {
  using competition::Lambdas;
  try {
    return parse_ari_with(text, Lambdas::closed);
  } catch (const SyntaxError& fault) {
    try {
      return parse_ari_with(text, Lambdas::unclosed);
    } catch (const SyntaxError&) {
      throw SyntaxError(fault);
    }
  }
}

bool opens_as_ari(std::string_view text) {
  return competition::starts_as<grammar::ari::opening>(text);
}

} // namespace codb
