#include "grammar/blc.hpp"
#include "grammar/co_de_bruijn_terms.hpp"
#include "grammar/described_terms.hpp"
#include "grammar/descriptions/descriptions.hpp"
#include "grammar/descriptions/premises.hpp"
#include "grammar/descriptions/templates.hpp"
#include "grammar/foreign/ari.hpp"
#include "grammar/foreign/elsa.hpp"
#include "grammar/foreign/haskell_strings.hpp"
#include "grammar/foreign/hrs.hpp"
#include "grammar/foreign/scheme_strings.hpp"
#include "grammar/foreign/trs.hpp"
#include "grammar/items.hpp"
#include "grammar/kinds.hpp"
#include "grammar/lambda_terms.hpp"
#include "grammar/lexical/signed_names.hpp"
#include "grammar/notated_terms.hpp"

#include <doctest/doctest.h>
#include <tao/pegtl/contrib/analyze.hpp>

namespace codb::grammar {

using Languages =
    sor<items::item, items::image, lambda::term, described::term, co_de_bruijn::term, blc::term,
        kinds::kind, kinds::fields, descriptions::outline, descriptions::sort_declaration,
        descriptions::rule_declaration, descriptions::judgement_declaration,
        descriptions::inference_declaration, premises::premises, premises::at_data,
        arithmetic::expression, definition_start, latex_marker, any_token, line_start, hrs::system,
        trs::system, trs::typed_system, ari::system, elsa::item, elsa::faulty_item, elsa::elsa_text,
        usable_name, notations::declaration, templates::whole_template, notated::gap,
        notated::sequel, notated::scope_ahead, haskell_strings::contents, scheme_strings::contents>;
using EndlessQuestion = star<when<latex>>;
using EndlessNesting = star<nested<gap>>;

} // namespace codb::grammar

// The cases stand outside that namespace: on Arm doctest calls raise(), which is also a PEGTL rule.

TEST_CASE("no rule of any grammar can repeat without taking text") {
  CHECK(tao::pegtl::analyze<codb::grammar::Languages>(1) == 0);
}

TEST_CASE("the analysis sees through the rules that are added to PEGTL's") {
  CHECK(tao::pegtl::analyze<codb::grammar::EndlessQuestion>(-1) > 0);
  CHECK(tao::pegtl::analyze<codb::grammar::EndlessNesting>(-1) > 0);
}
