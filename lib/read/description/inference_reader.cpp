#include "read/description/inference_reader.hpp"

#include "base/text.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "read/description/inference_linter.hpp"
#include "read/description/premise_reader.hpp"
#include "read/description/wildcards.hpp"
#include "read/parse/actions.hpp"
#include "read/resolve/goal_wildcards.hpp"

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
    refuse_wildcard_operand(rule_.premises);
    Fragment fragment = builder_.finish_item();
    rule_.terms = std::move(fragment.terms);
    separate_wildcards(rule_.terms, fragment.free_names);
    rule_.scope = kinds_in(rule_.terms, fragment.free_names);
    lint_names(rule_, file_, description_);
    description_.inferences.push_back(std::move(rule_));
  }

  void on(Matched<syn::property_name> name) {
    builder_.start_item(name.offset);
    property_.name = builder_.symbol(name).name;
    description_.property_locations.push_back(file_.source.locate(name));
  }
  void read(syn::claim) { read_claim(input_, builder_, property_); }
  void on(Matched<syn::property_declaration>) {
    refuse_wildcard_operand(property_.conclusion);
    refuse_wildcard_operand(property_.premises);
    Fragment fragment = builder_.finish_item();
    separate_wildcards_of_goal(fragment, 0);
    property_.terms = std::move(fragment.terms);
    property_.scope = kinds_in(property_.terms, fragment.free_names);
    lint_names(property_, file_, description_);
    widen_wildcards_of_goal(description_.with_judgements, property_.scope, property_.terms);
    for (Variable& variable : property_.scope) make_unknown(variable.name);
    for (std::vector<Premise>* part : {&property_.conclusion, &property_.premises}) {
      for (Premise& premise : *part) std::ranges::for_each(premise.names, make_unknown);
    }
    description_.properties.push_back(std::move(property_));
  }

private:
  /// If it is a named metavariable.
  static void make_unknown(std::string& name) {
    if (written_name(name) == name && name != wildcard_name) name.insert(0, 1, '?');
  }

  [[nodiscard]] Scope kinds_in(const DeBruijn& terms, const std::vector<std::string>& names) const {
    try {
      return check_kinds(description_.with_judgements, terms, names, {}, Checking::rule);
    } catch (const KindError& error) {
      throw SyntaxError({builder_.offset_of(error.step())}, error);
    }
  }

  void refuse_wildcard_operand(std::span<const Premise> premises) const {
    for (const Premise& premise : premises) {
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
  Property property_;
};

} // namespace

void read_inference(DescriptionFile& file, Description& description) {
  InferenceReader reader(file, description);
  parse<syn::inference_declaration>(reader);
}

void read_property(DescriptionFile& file, Description& description) {
  InferenceReader reader(file, description);
  parse<syn::property_declaration>(reader);
}

} // namespace codb
