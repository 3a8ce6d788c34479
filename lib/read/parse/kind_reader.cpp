#include "read/parse/kind_reader.hpp"

#include "base/text.hpp"
#include "grammar/kinds.hpp"
#include "read/parse/actions.hpp"
#include "read/source/unicode.hpp"

namespace codb {

namespace kinds = grammar::kinds;

template <> inline constexpr std::string_view expected<kinds::parameters_end> = "',' or ']'";
template <> inline constexpr std::string_view expected<kinds::sort_name> = "a sort";
template <> inline constexpr std::string_view expected<kinds::count_use> = "the name of a count";
template <>
inline constexpr std::string_view expected<kinds::nat> = "'nat', since only a count has a name";

namespace {

class KindReader : public GrammarReader {
public:
  KindReader(Scanner& input, const Syntax& syntax) : GrammarReader(input), syntax_(syntax) {}

  template <class Rule> std::vector<Field> run() {
    parse<Rule>(*this);
    return std::move(fields_);
  }

  void on(Matched<kinds::kind_start>) { fields_.emplace_back(); }
  void on(Matched<kinds::sort_name> name) {
    Field& field = fields_.back();
    field.result = sort_named(name);
    if (!field.parameters.empty()) refuse_data(field.result, name.offset);
  }
  void on(Matched<kinds::kind> kind) { refuse_data(fields_.back().result, kind.offset); }
  void on(Matched<kinds::parameter> kind) {
    Field parameter = std::move(fields_.back());
    fields_.pop_back();
    refuse_data(parameter.result, kind.offset);
    fields_.back().parameters.push_back(std::move(parameter));
  }

  void on(Matched<kinds::count_name> name) {
    if (std::ranges::count(counts_, name_in(name)) > 0) {
      throw SyntaxError(Code::duplicate_name, name, join("duplicate count ", quote(name_in(name))));
    }
    fields_.push_back({{}, Sort::natural, std::nullopt, counts_.emplace_back(name_in(name))});
  }
  void on(Matched<kinds::count_use> name) {
    const auto found = std::ranges::find(counts_, name_in(name));
    if (found == counts_.end()) {
      throw SyntaxError(Code::unknown_name, name,
                        join("unknown count ", quote(name_in(name)),
                             "; expected one that an earlier argument names, as in '",
                             shortened(name_in(name), 60), ": nat'"));
    }
    if (fields_.back().repeated_by) {
      throw SyntaxError(Code::unexpected_token, name, "a kind can be repeated by one count only");
    }
    fields_.back().repeated_by = static_cast<std::uint32_t>(found - counts_.begin());
  }

  [[noreturn]] void refuse(Missing<kinds::inner_kind>) {
    throw SyntaxError(Code::size_limit,
                      {input_.empty() ? input_.end_of_last_token() : input_.offset()},
                      join("kind depth limit of ", deepest_kind, " reached"));
  }

private:
  [[nodiscard]] std::string name_in(Span span) const {
    return unicode::canonical_name(input_.text(span));
  }

  [[nodiscard]] Sort sort_named(Span name) const {
    if (const auto sort = syntax_.find_sort(name_in(name))) return *sort;
    std::string known;
    for (auto at = static_cast<std::size_t>(Sort::first_of_terms); at < syntax_.sort_names().size();
         ++at) {
      known += join(known.empty() ? "" : ", ", syntax_.sort_names()[at]);
    }
    throw SyntaxError(
        Code::unknown_name, name,
        join("unknown sort ", quote(name_in(name)), "; expected one of ", shortened(known, 120)));
  }

  void refuse_data(Sort sort, Offset offset) const {
    if (!is_data(sort)) return;
    throw SyntaxError(Code::wrong_sort, {offset},
                      join("expected a sort of term: ", quote(syntax_.name(sort)),
                           " is data, which has no variables and binds none"));
  }

  const Syntax& syntax_;
  std::vector<Field> fields_; ///< those that are complete, then those that are open
  std::vector<std::string> counts_;
};

Kind kind_of(const Field& field) {
  Kind kind{{}, field.result};
  for (const Field& parameter : field.parameters) kind.parameters.push_back(kind_of(parameter));
  return kind;
}

} // namespace

Kind read_kind(Scanner& input, const Syntax& syntax) {
  return kind_of(KindReader(input, syntax).run<kinds::kind>().front());
}

Kind read_kind(std::string_view text, const Syntax& syntax) {
  const auto source = Source::of_text("", text);
  ReadOptions options;
  options.syntax = &syntax;
  Scanner input(*source, options);
  input.start();
  Kind kind = read_kind(input, syntax);
  if (!input.empty()) fail_expecting(input, "the end of the kind");
  return kind;
}

std::vector<Field> read_fields(Scanner& input, const Syntax& syntax) {
  return KindReader(input, syntax).run<kinds::fields>();
}

} // namespace codb
