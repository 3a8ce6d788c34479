#include "read/description/outline.hpp"

#include "grammar/descriptions/descriptions.hpp"
#include "read/parse/actions.hpp"

namespace codb {

namespace syn = grammar::descriptions;

template <>
inline constexpr std::string_view expected<syn::declaration_start> = "'sort NAME = ...'";
template <> inline constexpr std::string_view expected<syn::declaration_end> = "'sort' or 'rule'";

namespace {

class OutlineReader : public GrammarReader {
public:
  OutlineReader(Scanner& input, std::vector<Heading>& headings)
      : GrammarReader(input), headings_(headings) {}

  [[nodiscard]] bool holds(syn::outside_brackets) const { return depth_ == 0; }
  void on(Matched<syn::opener>) { ++depth_; }
  void on(Matched<syn::closer>) { depth_ -= depth_ > 0 ? 1 : 0; }

  template <grammar::spelling word> void on(Matched<syn::found<word>>) { start_ = input_.offset(); }
  void on(Matched<syn::name_after<"sort">> name) { add(Heading::Of::sort, start_, name); }
  void on(Matched<syn::heading<"sort">>) {
    if (is_at<syn::extends>(input_)) headings_.back().of = Heading::Of::extension;
  }
  void on(Matched<syn::name_after<"rule">> name) { add(Heading::Of::rule, start_, name); }
  void on(Matched<syn::name_after<"judgement">> name) { add(Heading::Of::judgement, start_, name); }
  void on(Matched<syn::name_after<"infer">> name) { add(Heading::Of::inference, start_, name); }
  void on(Matched<syn::name_after<"property">> name) { add(Heading::Of::property, start_, name); }
  void on(Matched<syn::notation_heading>) { add(Heading::Of::notation, start_, {}); }
  void on(Matched<syn::import_path> path) { add(Heading::Of::import, path.offset, path); }
  void on(Matched<syn::strategy_name> name) { add(Heading::Of::strategy, name.offset, name); }

private:
  void add(Heading::Of of, Offset start, Span name) { headings_.push_back({of, start, name}); }

  std::vector<Heading>& headings_;
  std::size_t depth_ = 0;
  Offset start_ = 0;
};

} // namespace

std::vector<Heading> read_outline(DescriptionFile& file) {
  std::vector<Heading> headings;
  OutlineReader reader(file.input, headings);
  file.input.start();
  parse<syn::outline>(reader);
  return headings;
}

} // namespace codb
