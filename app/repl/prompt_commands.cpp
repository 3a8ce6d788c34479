#include "app/repl/prompt_commands.hpp"

#include "answer/check/check.hpp"
#include "answer/confluence/confluence.hpp"
#include "answer/derivations/derive.hpp"
#include "answer/terms/info.hpp"
#include "answer/terms/trace.hpp"
#include "answer/terms/transform.hpp"
#include "answer/types/simple_type.hpp"
#include "answer/unknowns/unify.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"
#include "command/exit_status.hpp"

namespace codb {
namespace {

Reduction reduction_at_prompt(Reply& reply, const PromptSettings& settings) {
  return reply.job().session().reduction(settings.reduction);
}

/// Where a command expects a term, an assertion is judged instead. False if the item is none.
bool judged(Reply& reply, const PromptSettings& settings) {
  Job& job = reply.job();
  if (!job.item().is_assertion()) return false;
  write(reply, check(job, lenient_standards(job, settings.reduction)));
  return true;
}

template <auto record_of> void show_record(Reply& reply, const PromptSettings& settings) {
  if (!judged(reply, settings)) write(reply, record_of(reply.job()));
}

void show_normal_form(Reply& reply, const PromptSettings& settings) {
  if (judged(reply, settings)) return;
  write(reply, normal_form(reply.job(), reduction_at_prompt(reply, settings)));
}

void show_trace(Reply& reply, const PromptSettings& settings) {
  const Reduction reduction = reduction_at_prompt(reply, settings);
  name_steps_as_traced(reply.job(), reduction);
  if (!judged(reply, settings)) write_trace(reply, reduction);
}

void show_unifier(Reply& reply, const PromptSettings& settings) {
  write(reply, unified(reply.job(), settings.up_to));
}

template <bool shows_proof> void show_derivation(Reply& reply, const PromptSettings&) {
  write_derivations(reply, InferenceSystem(reply.job().session()), {.shows_proof = shows_proof});
}

void show_confluence(Prompt& prompt, const std::string& file) {
  const Input input{Input::Kind::file, file.empty() ? prompt.input().syntax_file : file};
  refuse_if(input.name.empty(), ":confluence needs a FILE, or 'codb repl --syntax FILE'");
  prompt.answer_question(question_of_description(input),
                         [](Reply& reply) { write(reply, confluence_of(reply.job(), {})); });
}

void show_defined_names(Prompt& prompt, const std::string&) {
  std::string names;
  for (const Definition* definition : prompt.definitions().visible())
    names += join(names.empty() ? "" : " ", definition->name);
  write_standard_output(names + '\n');
}

/// The form `notation` is chosen by naming its file.
constexpr auto forms_at_prompt = [] {
  std::array<std::string_view, form_names.size() - 1> names;
  std::ranges::remove_copy(form_names, names.begin(), name_of(Form::notation));
  return names;
}();

void choose_form(PromptSettings& settings, std::size_t place) {
  settings.style.to = form_named(forms_at_prompt.at(place)).value_or(Form::named);
  settings.style.is_form_given = true;
}

/// `:to FILE.syn`; and `:to` alone, which goes back to a description's own notations.
bool choose_notations(Prompt& prompt, const std::string& operand) {
  if (names_notation_file(operand)) {
    prompt.write_in_notations_of(operand);
    return true;
  }
  if (!operand.empty()) return false;
  PromptSettings settings = prompt.settings();
  settings.style.to = Form::named;
  settings.style.is_form_given = false;
  prompt.change_to(settings);
  return true;
}

void show_prompt_help(Prompt&, const std::string&);

using AnswersItems = PromptCommand::AnswersItems;
using Chooses = PromptCommand::Chooses;
constexpr bool yielding = true;

/// In the order of the help. An abbreviation means the first command that starts with it.
constexpr auto prompt_commands = std::to_array<PromptCommand>({
    {":convert", "TERM", "show it with no reduction", AnswersItems{{}, show_record<converted>}},
    {":trace", "TERM", "show each step", AnswersItems{trace_needs, show_trace}},
    {":info", "TERM", "show its size, depth and support", AnswersItems{{}, show_record<term_info>}},
    {":type", "TERM", "give its simple type",
     AnswersItems{
         .needs = type_needs, .answer = show_record<simple_type_of>, .is_for_lambda_terms = true}},
    {":unify", "TERM == TERM", "solve for unknowns such as ?m[x]",
     AnswersItems{unify_needs, show_unifier}, yielding},
    {":derive", "GOAL", "derive it from the inference rules of --syntax",
     AnswersItems{derive_needs, show_derivation<false>}, yielding},
    {":proof", "GOAL", "likewise, and show the derivation",
     AnswersItems{derive_needs, show_derivation<true>}},
    {":confluence", "[FILE]", "say whether the rules of --syntax, or of FILE, are confluent",
     show_confluence},
    {":to", "[FORM]", "named, index, codb, sexp, FILE.syn, ...; Tab lists them all",
     Chooses{.words = forms_at_prompt, .choose = choose_form, .take_other = choose_notations}},
    {":strategy", "NAME", "auto, hereditary, lazy, normal, applicative, head, name or value",
     Chooses{strategy_names,
             [](PromptSettings& now, std::size_t at) {
               now.reduction.strategy = static_cast<Strategy>(at);
             }}},
    {":up-to", "RELATION", "alpha, beta or eta, for :unify",
     Chooses{.words = unifiable_equalities,
             .choose = [](PromptSettings& now,
                          std::size_t at) { now.up_to = static_cast<Equality>(at); },
             .lists_words_if_wrong = true},
     yielding},
    {":eta", "", "", +[](PromptSettings& now) -> bool& { return now.reduction.eta; }},
    {":fold", "", "", +[](PromptSettings& now) -> bool& { return now.style.fold; }},
    {":values", "", "", +[](PromptSettings& now) -> bool& { return now.style.values; }},
    {":keep-names", "", "", +[](PromptSettings& now) -> bool& { return now.style.keep_names; }},
    {":indices", "", "", +[](PromptSettings& now) -> bool& { return now.style.indices; }},
    {":unicode", "", "", +[](PromptSettings& now) -> bool& { return now.style.unicode; }},
    {":stats", "", "each takes on or off", +[](PromptSettings& now) -> bool& { return now.stats; }},
    {":load", "FILE", "read a file's definitions",
     +[](Prompt& prompt, const std::string& file) { prompt.load(file); }},
    {":defs", "", "list the defined names", show_defined_names},
    {":help", "", "", show_prompt_help},
    {":quit", "", "", +[](Prompt& prompt, const std::string&) { prompt.quit(); }},
});

void show_prompt_help(Prompt&, const std::string&) {
  constexpr std::size_t summary_column = 23;
  std::string text = R"(  TERM                 normalise it
  NAME = TERM          define a name
  TERM == TERM         judge an assertion; also != and the steps -> and ->>
)";
  std::string line;
  for (const PromptCommand& command : prompt_commands) {
    const bool is_switch = std::holds_alternative<PromptCommand::Switches>(command.action);
    line += join(is_switch && !line.empty() ? " " : "  ", command.name,
                 command.operand.empty() ? "" : " ", command.operand);
    if (command.summary.empty()) continue;
    line.resize(line.size() < summary_column ? summary_column : line.size() + 3, ' ');
    text += join(std::exchange(line, {}), command.summary, '\n');
  }
  write_standard_output(join(text, line, R"(
An unfinished term goes on in the next line; an empty line ends it.
Tab completes a name. Ctrl-C stops the running term, and Ctrl-D leaves.
)"));
}

std::vector<std::string> names_known_at(const Prompt& prompt) {
  std::vector<std::string> names;
  for (const Definition* definition : prompt.definitions().visible())
    names.push_back(definition->name);
  const Syntax& syntax = prompt.session().syntax();
  if (syntax.is_lambda()) return names;
  for (const Constructor& constructor : syntax.constructors()) names.push_back(constructor.name);
  return names;
}

} // namespace

const PromptCommand::AnswersItems& default_prompt_action() {
  static constexpr AnswersItems normalise{{}, show_normal_form};
  return normalise;
}

const PromptCommand* prompt_command_for(std::string_view typed) {
  if (typed.size() < 2) return nullptr;
  const PromptCommand* found = nullptr;
  for (const PromptCommand& command : prompt_commands) {
    if (!command.name.starts_with(typed)) continue;
    if (!command.yields_abbreviation) return &command;
    if (found == nullptr) found = &command;
  }
  return found;
}

std::vector<std::string> completions_at(const Prompt& prompt, std::string_view before,
                                        std::string_view word) {
  const PromptCommand* const typed = prompt_command_for(before);
  const Chooses* const choice =
      typed != nullptr && typed->name == before ? std::get_if<Chooses>(&typed->action) : nullptr;
  std::vector<std::string> words;
  if (word.starts_with(':')) {
    for (const PromptCommand& command : prompt_commands) words.emplace_back(command.name);
  } else if (choice != nullptr) {
    words.assign(choice->words.begin(), choice->words.end());
  } else {
    words = names_known_at(prompt);
  }
  std::erase_if(words, [&](const std::string& candidate) { return !candidate.starts_with(word); });
  std::ranges::sort(words);
  return words;
}

} // namespace codb
