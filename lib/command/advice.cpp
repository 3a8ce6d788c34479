#include "command/advice.hpp"

namespace codb {

std::string_view advice_by_flags(Advice advice) {
  switch (advice) {
  case Advice::none: break;
  case Advice::raise_step_limit: return "; raise --max-steps";
  case Advice::raise_time_limit: return "; raise --timeout";
  case Advice::raise_memory_limit: return "; raise --max-memory";
  case Advice::raise_output_limit: return "; raise --max-output";
  case Advice::or_keep_sharing:
    return ", or use --to codb --json or --to hash, which keep shared subterms shared";
  case Advice::raise_term_limit: return "; raise --max-terms";
  case Advice::try_automatic_strategy: return "; --strategy auto may finish";
  case Advice::try_lazy_strategy:
    return "; --strategy lazy may be faster, but may give another result";
  case Advice::depth_shows_start: return "; --depth N shows how it starts";
  case Advice::depth_shows_rest: return "; --depth N shows the rest";
  case Advice::compare_boehm_trees: return "; see --up-to boehm";
  case Advice::assume_termination: return "; if the rules terminate, say so with --terminating";
  case Advice::unify_up_to_beta: return "; --up-to beta reduces, and reads ?f x as ?f[x]";
  case Advice::unify_up_to_rules: return "; --up-to beta applies them";
  case Advice::write_prefix_form: return "; try --to named";
  case Advice::or_write_foreign_form: return ", or use --to sexp, haskell or tree";
  case Advice::write_indices: return "; try --to index";
  case Advice::or_load_prelude: return ", or use --prelude";
  case Advice::read_as_names: return "; use --from named";
  case Advice::read_as_sexp: return "; to read it so, use --from sexp";
  case Advice::read_as_haskell: return "; to read it so, use --from haskell";
  case Advice::read_as_tree: return "; to read it so, use --from tree";
  case Advice::read_as_indices: return "; for de Bruijn indices, use --from index";
  case Advice::aside_read_as_indices: return " (for indices, use --from index)";
  case Advice::read_as_bits: return "; for binary lambda calculus, use --from blc";
  case Advice::surely_read_as_bits: return "; these are bits, so use --from blc";
  case Advice::split_letters:
    return "; if each letter is a variable, use --letters or put spaces between them";
  case Advice::split_digits:
    return "; if each digit is a variable, use --letters or put spaces between them";
  case Advice::split_indices: return "; if each digit is a variable, use --letters";
  case Advice::count_from_zero: return "; try --base 0";
  case Advice::count_from_one: return "; if counting starts at 1, use --base 1";
  case Advice::prelude_has_arithmetic: return " (--prelude defines add, sub and mul)";
  case Advice::give_description: return "; give its description with --syntax";
  case Advice::describe_constructors: return "; for constructors, give a description with --syntax";
  case Advice::give_as_text: return "; to give a term, use -e";
  case Advice::load_as_definitions: return ", or use the file with --load";
  case Advice::give_stored_form:
    return "; give the second folder's form, as in '--stored-as index' or '--stored-as level'";
  case Advice::because_closed: return ", which --closed forbids";
  case Advice::because_base_one: return "with --base 1 ";
  case Advice::choose_numerals:
    return "; start with --numerals church or --numerals scott to choose";
  case Advice::name_values: return "--values ";
  case Advice::name_substitution: return "--set";
  case Advice::or_loaded_files: return " or --load";
  case Advice::and_given_definitions: return ", --load and --prelude";
  case Advice::run_check: return "; run 'codb check' on them";
  case Advice::is_for_check: return ", which is for 'codb check'";
  case Advice::run_type: return "for a term's type, run 'codb type'";
  case Advice::run_trace: return "to see each step, run 'codb trace'";
  case Advice::or_run_prompt: return ", or run 'codb repl'";
  case Advice::tests_of_marking: return " of 'codb check TESTS --each FOLDER'";
  case Advice::compare_definitions: return "; use --definitions";
  case Advice::check_assertions: return "; run 'codb check'";
  case Advice::compare_definitions_and_check: return "; use --definitions and run 'codb check'";
  }
  return {};
}

} // namespace codb
