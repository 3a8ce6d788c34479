#include "read/description/sorts.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "read/parse/actions.hpp"
#include "read/parse/kind_reader.hpp"

namespace codb {

namespace syn = grammar::descriptions;

template <>
inline constexpr std::string_view expected<syn::constructors_end> = "'|', 'sort' or 'rule'";
template <> inline constexpr std::string_view expected<syn::empty_sort_end> = "'='";
template <> inline constexpr std::string_view expected<syn::constructor> = "a constructor";
template <>
inline constexpr std::string_view expected<syn::judgement_end> =
    "a declaration, such as 'infer NAME: ...'";
template <> inline constexpr std::string_view expected<syn::fields_end> = "',' or ')'";

namespace {

void check_room(std::size_t count, Span token) {
  if (count < Syntax::most_constructors) return;
  throw SyntaxError(Code::size_limit, token,
                    join("description size limit: at most ", Syntax::most_constructors,
                         " sorts and as many constructors"));
}

class SortReader : public GrammarReader {
public:
  /// Constructors go into `syntax`, and are of `sort` until another is named.
  SortReader(DescriptionFile& file, Description& description, Syntax& syntax, Sort sort = {})
      : GrammarReader(file.input), file_(file), field_sorts_(description.syntax), syntax_(syntax),
        warnings_(description.warnings), sort_(sort) {}

  void on(Matched<syn::sort_name> span) {
    const std::string& name = file_.builder.symbol(span).name;
    const std::optional<Sort> sort = syntax_.find_sort(name);
    if (!sort || is_data(*sort)) {
      throw SyntaxError(Code::unknown_name, span,
                        join("'+=' cannot add to ", quote(name), ": ",
                             sort ? "it is built in"
                                  : "there is no such sort; declare it with '=', or import it"));
    }
    sort_ = *sort;
  }
  void on(Matched<syn::constructor_name> name) {
    constructor_ = {file_.builder.symbol(name).name, sort_, {}};
    if (is_number(constructor_.name)) {
      throw SyntaxError(Code::bad_name, name,
                        "expected a constructor, found a number, which is data");
    }
    if (syntax_.find_constructor(constructor_.name)) {
      throw SyntaxError(Code::duplicate_name, name,
                        &syntax_ == &field_sorts_
                            ? "duplicate constructor " + quote(constructor_.name)
                            : join("duplicate name: ", quote(constructor_.name),
                                   " is already a constructor or a judgement"));
    }
    check_room(syntax_.constructors().size(), name);
  }
  void read(syn::fields) { constructor_.fields = read_fields(input_, field_sorts_); }
  void on(Matched<syn::constructor> span) {
    const std::string& name = constructor_.name;
    // Empty brackets say that a constant is meant.
    if (constructor_.fields.empty() && field_sorts_.find_sort(name) && !has_brackets(span)) {
      warnings_.push_back(
          file_.warning_at(Code::suspicious_name, {span.offset},
                           join(quote(name), " is a constant here, and not the sort; to hold one, ",
                                "write 'NAME(", name, ")', and for a constant, '", name, "()'")));
    }
    syntax_.add_constructor(std::move(constructor_));
  }

private:
  [[nodiscard]] bool has_brackets(Span constructor) {
    input_.rewind_to(constructor.offset);
    const bool has =
        is_at<grammar::seq<grammar::token<grammar::name>, grammar::open_round>>(input_);
    input_.rewind_to(constructor.end());
    return has;
  }

  DescriptionFile& file_;
  const Syntax& field_sorts_;
  Syntax& syntax_;
  std::vector<Diagnostic>& warnings_;
  Sort sort_;
  Constructor constructor_{};
};

} // namespace

void declare_sort(DescriptionFile& file, Span name, Syntax& syntax) {
  const std::string& spelling = file.builder.symbol(name).name;
  if (const auto known = syntax.find_sort(spelling)) {
    throw SyntaxError(Code::duplicate_name, name,
                      join("duplicate sort ", quote(spelling),
                           is_data(*known) ? ": it is built in" : "; to add to it, write '+='"));
  }
  check_room(syntax.sort_names().size(), name);
  syntax.add_sort(spelling);
}

void read_constructors(DescriptionFile& file, Description& description) {
  SortReader reader(file, description, description.syntax);
  parse<syn::sort_declaration>(reader);
}

void read_judgement(DescriptionFile& file, Description& description) {
  Syntax& syntax = description.with_judgements;
  SortReader reader(file, description, syntax, judgement_sort(syntax));
  parse<syn::judgement_declaration>(reader);
}

} // namespace codb
