#include "command/options/groups.hpp"

#include "base/text.hpp"
#include "command/exit_status.hpp"
#include "command/options/quantities.hpp"
#include "session/input.hpp"

namespace codb {

bool names_notation_file(const std::string& form) { return ending_of(form) == ".syn"; }

Form form_for(const std::string& option, const std::string& text,
              std::span<const std::string_view> forms) {
  if (names_notation_file(text)) return Form::notation;
  return form_named(forms[choice_of(option, text, forms)]).value_or(Form::named);
}

std::string ending_of_form(Form form, const std::string& notation_file) {
  if (form != Form::notation) return join('.', name_of(form));
  return join('.', in_lower_case(std::filesystem::path(notation_file).stem().string()));
}

void InputOptions::declare(Options& options) {
  options.heading(Options::Heading::input);
  declare_form(options);
  options.value("--syntax", "FILE", "Terms are in the syntax that FILE describes",
                [this](auto& name, auto& text) {
                  refuse_if(text.empty(), name + ": expected a path, found nothing");
                  if (!syntax_file.empty()) replaced_syntax_files.push_back(syntax_file);
                  syntax_file = text;
                });
  declare_definitions(options);
  constexpr std::array<std::string_view, 2> kinds{"church", "scott"};
  options.choice("--numerals", "KIND", "What 0, 1, 2 stand for: church (default) or scott", kinds,
                 [this](std::size_t at) { numerals = static_cast<Numerals>(at); });
  options.flag("--closed", "A free name is an error", closed);
  options.flag("--letters", "Each letter (or digit) is a variable, as in λxy.xy", letters);
  declare_base(options);
}

void InputOptions::declare_form(Options& options) {
  std::vector<std::string_view> formats = names_of_forms(is_readable);
  formats.insert(formats.end(), {"blc8", "json"});
  options.value("--from", "FORM", alternatives(formats, "named") + "; or FILE.syn",
                [this, formats](auto& name, auto& text) {
                  if (!names_notation_file(text)) choice_of(name, text, formats);
                  from_packed_bits = text == "blc8";
                  from_json = text == "json";
                  from = from_packed_bits ? Form::blc : form_named(text);
                  if (names_notation_file(text)) from = Form::notation;
                  from_file = text;
                });
}

void InputOptions::declare_definitions(Options& options) {
  options.values("--load", "FILE", "Start with the definitions of FILE",
                 [this](auto&, auto& text) { load_files.push_back(text); });
  options.flag("--prelude", "Start with the built-in definitions", prelude);
}

void InputOptions::declare_base(Options& options) {
  constexpr std::array<std::string_view, 2> bases{"0", "1"};
  options.choice("--base", "0|1", "Where indices and levels start; default 0", bases,
                 [this](std::size_t at) { base = static_cast<std::uint32_t>(at); });
}

void InputOptions::declare_lines(Options& options) {
  options.heading(Options::Heading::input);
  options.flag("--lines", "Each line is one item, answered at once", lines);
}

void ReductionOptions::declare(Options& options, const std::string& strategies) {
  options.heading(Options::Heading::reduction);
  declare_strategy(options, strategies);
}

void ReductionOptions::declare_strategy(Options& options, const std::string& strategies) {
  options.choice("--strategy", "NAME", strategies, strategy_names,
                 [this](std::size_t at) { strategy = static_cast<Strategy>(at); });
  options.flag("--eta", "Also contract eta-redexes", eta);
}

void StyleOptions::declare_form(Options& options, Packing packing) {
  options.heading(Options::Heading::output);
  std::vector<std::string_view> forms = names_of_forms([](Form) { return true; });
  forms.emplace_back("blc8");
  options.value("--to", "FORM", alternatives(forms, "named") + "; or FILE.syn",
                [this, forms, packing](auto& name, auto& text) {
                  if (text == "json") {
                    json = true;
                    return;
                  }
                  to_packed_bits = text == "blc8";
                  refuse_if(to_packed_bits && packing == Packing::refused,
                            "the form blc8 holds one term, so it is for nf, convert and subst");
                  to = to_packed_bits ? Form::blc : form_for(name, text, forms);
                  to_file = text;
                  is_form_given = true;
                });
  options.flag("--indices", "In sexp, haskell and tree: de Bruijn indices, and no names", indices);
  options.action("--no-nodes", "With --json: only the text, and no table of nodes",
                 [this] { has_node_tables = false; });
}

void StyleOptions::declare(Options& options) {
  options.heading(Options::Heading::output);
  options.flag("--json", "Write one JSON object for each result", json);
  options.flag("--unicode", "Print λ for \\", unicode);
  options.flag("--fold", "Print known definitions and numerals by name", fold);
  options.flag("--values", "Print Church and Scott numerals and lists as data", values);
  options.action("--keep-names", "Keep binder names where no capture follows",
                 [this] { keep_names = is_naming_given = true; });
  options.action("--no-keep-names", "Name binders by depth", [this] {
    keep_names = false;
    is_naming_given = true;
  });
}

void LimitOptions::declare(Options& options, std::uint64_t default_steps) {
  options.heading(Options::Heading::output);
  options.flag("--stats", "Engine, steps, time and memory, on standard error", stats);
  options.heading(Options::Heading::limits);
  options.value("--max-steps", "N",
                join("Default ", default_steps == 0 ? "none" : count_text(default_steps)),
                [this](auto& name, auto& text) { max_steps = read_count(name, text); });
  options.value("--max-memory", "SIZE", "Default 4G, or less in a container",
                [this](auto& name, auto& text) {
                  max_memory = read_size(name, text);
                  is_max_memory_given = true;
                });
  options.value("--max-output", "SIZE", max_output == 0 ? "Default none" : "Default 256M",
                [this](auto& name, auto& text) { max_output = read_size(name, text); });
  options.value("--timeout", "SECONDS", "Default none",
                [this](auto& name, auto& text) { timeout = read_seconds(name, text); });
}

void LimitOptions::declare_threads(Options& options) {
  options.heading(Options::Heading::other);
  options.value("-j,--jobs", "N", "Worker threads; default: all cores",
                [this](auto& name, auto& text) {
                  constexpr std::uint64_t most_threads = 1024;
                  threads = static_cast<unsigned>(std::min(read_count(name, text), most_threads));
                });
}

void check_indices(const Style& style) {
  refuse_if(style.indices && traits_of(style.to).family != FormFamily::derived,
            "--indices goes with --to sexp, haskell or tree; for codb's own form, use --to index");
}

void check_against_syntax(const InputOptions& input, const Style& style,
                          const ReductionSettings& reduction) {
  if (input.syntax_file.empty()) return;
  const std::string reason = " is for the lambda calculus, and cannot go with --syntax";
  refuse_if(input.prelude, "--prelude" + reason);
  refuse_if(input.numerals.has_value(), "--numerals" + reason);
  refuse_if(input.letters, "--letters" + reason);
  refuse_if(reduction.eta, "eta" + reason + "; write it as a rule");
  refuse_if(input.from == Form::blc, "the form blc" + reason);
  refuse_if(!serves_any_syntax(style.to), join("the form ", name_of(style.to), reason));
  refuse_if(reduction.strategy == Strategy::hereditary,
            join("the strategy ", name_of(reduction.strategy), reason));
}

} // namespace codb
