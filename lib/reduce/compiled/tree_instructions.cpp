#include "reduce/compiled/number_steps.hpp"
#include "reduce/compiled/trees.hpp"

#include <numeric>

// The part of Trees that lays out the instructions for a node, once trees.cpp has chosen its test.
namespace codb::compiled {

using namespace lazy;

CodeAddress Trees::emit(Opcode opcode, LiveRegisters live, std::initializer_list<Word> rest) {
  const CodeAddress address = program_.end_of_code();
  for (const Word word : {word_of(opcode), live.first, live.count}) code_.push(word);
  for (const Word word : rest) code_.push(word);
  return address;
}

CodeAddress Trees::emit_jump_to(Matrix matrix) {
  const CodeAddress jump = emit(Opcode::jump_0_0, matrix.live, {0});
  leave_for_later(jump + jump::target, std::move(matrix));
  return jump;
}

CodeAddress Trees::emit_match(LiveRegisters live, Register subject,
                              std::vector<std::pair<Term, Matrix>> cases, Matrix otherwise) {
  std::vector<CodeAddress> headers;
  for (const auto& [pattern, branch] : cases) {
    headers.push_back(constructor_for({store_.label(pattern.node), arity_of(store_, pattern)}));
  }
  const auto tag_of = [&](CodeAddress header) { return code_[header + constructor::tag]; };
  const Word first_tag = tag_of(std::ranges::min(headers));
  const Word tags = tag_of(std::ranges::max(headers)) - first_tag + 1;
  emit(Opcode::restore_0_0, live, {number_of(subject)});
  const CodeAddress start =
      emit(Opcode::match_0_0, live,
           {number_of(subject), live.first + live.count, any, 0, any, 0, 0, first_tag, tags});
  code_.resize(code_.size() + std::size_t{2} * tags, 0);
  leave_for_later(start + match::otherwise, std::move(otherwise));

  // Among many constructors none is likely. Among few, it is the recursive case, which has fields
  // and mostly comes last.
  constexpr std::size_t most_cases_guessed = 4;
  std::vector<std::size_t> order(cases.size());
  std::iota(order.rbegin(), order.rend(), std::size_t{0});
  std::ranges::stable_partition(
      order, [&](std::size_t at) { return code_[headers[at] + entry::fields] > 0; });
  CodeAddress guess = start + match::likeliest;
  for (const std::size_t at : order) {
    CodeAddress branch = start + match::branches + tag_of(headers[at]) - first_tag;
    code_[branch + tags] = headers[at];
    if (cases.size() <= most_cases_guessed && guess < start + match::otherwise &&
        code_[headers[at] + entry::fields] <= 2) {
      code_[guess] = headers[at];
      branch = std::exchange(guess, guess + 2) + 1;
    }
    leave_for_later(branch, std::move(cases[at].second));
  }
  return start;
}

CodeAddress Trees::emit_question(LiveRegisters live, Question question,
                                 std::vector<Matrix> branches) {
  const std::vector<NumberStep> steps = number_steps_for(question);
  const CodeAddress start = emit(Opcode::ask_0_0, live, {static_cast<Word>(questions_.size())});
  questions_.push_back(std::move(question));
  code_.extend(branches.size());
  CodeAddress branch = start + ask::branches;
  for (Matrix& matrix : branches) leave_for_later(branch++, std::move(matrix));
  return steps.empty() ? start : emit_calculation(live, steps, start);
}

CodeAddress Trees::emit_equality(LiveRegisters live, AreEqual question, Matrix no, Matrix yes) {
  const CodeAddress ask = emit_question(live, question, no_and_yes(std::move(no), std::move(yes)));
  return emit(Opcode::compare_0_0, live,
              {number_of(question.left), number_of(question.right), ask});
}

CodeAddress Trees::emit_calculation(LiveRegisters live, std::span<const NumberStep> steps,
                                    CodeAddress question) {
  const auto stored =
      static_cast<Word>(std::ranges::count(steps, NumberStep::Kind::store, &NumberStep::kind));
  const CodeAddress start =
      emit(Opcode::calculate_0_0, live, {stored * most_words_in_number, question});
  for (const NumberStep step : steps) step.write_to(code_.extend(NumberStep::size));
  return start;
}

void Trees::leave_for_later(CodeAddress branch, Matrix matrix) {
  const CodeAddress start =
      emit(Opcode::ask_0_0, matrix.live, {static_cast<Word>(questions_.size())});
  code_[branch] = start;
  questions_.emplace_back(Unexplored{std::move(matrix), branch});
}

} // namespace codb::compiled
