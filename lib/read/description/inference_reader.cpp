#include "read/description/inference_reader.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "read/description/inference_linter.hpp"
#include "read/description/premise_reader.hpp"
#include "read/description/wildcards.hpp"
#include "read/parse/actions.hpp"

namespace codb {

namespace syn = grammar::descriptions;

template <>
inline constexpr std::string_view expected<syn::inference_colon> = "':' after the rule's name";

namespace {

class InferenceReader : public GrammarReader {
public:
  InferenceReader(DescriptionFile& file, Description& description)
      : GrammarReader(file.input), file_(file), builder_(file.builder), description_(description) {}

  void on(Matched<syn::inference_name> name) {
    builder_.start_item(name.offset);
    rule_.name = builder_.symbol(name).name;
  }
  void read(syn::conclusion_and_premises) {
    rule_.premises = read_conclusion_and_premises(input_, builder_);
  }
  void on(Matched<syn::inference_declaration>) {
    refuse_wildcard_operand();
    Fragment fragment = builder_.finish_item();
    rule_.terms = std::move(fragment.terms);
    separate_wildcards(rule_.terms, fragment.free_names);
    try {
      rule_.scope = check_kinds(description_.with_judgements, rule_.terms, fragment.free_names, {},
                                Checking::rule);
    } catch (const KindError& error) {
      throw SyntaxError({builder_.offset_of(error.step())}, error);
    }
    lint_names(rule_, file_, description_);
    description_.inferences.push_back(std::move(rule_));
  }

private:
  void refuse_wildcard_operand() const {
    for (const Premise& premise : rule_.premises) {
      const auto found = std::ranges::find(premise.names, wildcard_name);
      if (found == premise.names.end()) continue;
      const auto& uses = builder_.free_uses();
      const auto use = std::ranges::find(uses, *found, [](auto one) { return one.first->name; });
      throw SyntaxError(Code::bad_rule, use->second,
                        "arithmetic cannot use '_'; give that part a name");
    }
  }

  DescriptionFile& file_;
  Builder& builder_;
  Description& description_;
  Inference rule_;
};

} // namespace

void read_inference(DescriptionFile& file, Description& description) {
  InferenceReader reader(file, description);
  parse<syn::inference_declaration>(reader);
}

} // namespace codb
