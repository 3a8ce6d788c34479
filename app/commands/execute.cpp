#include "answer/programs/execute.hpp"

#include "answer/programs/program.hpp"
#include "answer/reply.hpp"
#include "app/batch/file_system.hpp"
#include "app/batch/inputs.hpp"
#include "app/batch/open_session.hpp"
#include "app/options/command.hpp"
#include "app/output/terminal.hpp"

namespace codb {
namespace {

class ExecuteCommand final : public Command {
public:
  ExecuteCommand() { limits_.max_output = 0; }

  [[nodiscard]] CommandHelp help() const override {
    return {"execute", "PROGRAM", "Run a lambda term on standard input, and write its output",
            R"(  echo hello | codb execute -e '\input. input'
  echo 0110 | codb execute --bits -e '\input. input (\head tail end. tail) input')",
            true};
  }

  void declare(Options& options) override {
    input_.declare(options);
    options.flag("--bits", "Input and output are lists of the characters 0 and 1", has_bits_);
    limits_.declare(options, execute_needs.default_steps);
  }

  Outcome run() override {
    refuse_if(!input_.syntax_file.empty(),
              "execute is for lambda terms, and cannot go with --syntax");
    refuse_if(input_.arguments.size() != 1 || is_folder(input_.arguments.front()),
              "execute needs one program, as a file or after -e; its input is standard input");
    const auto session = open_session(input_, {}, limits_, execute_needs);
    const Input source = all_inputs(input_.arguments, "").front();
    Executable program;
    require_success(read_executable(*session, source, program));

    const auto input = standard_input_stream();
    const ProgramStreams streams{program.first_input, *input, write_standard_output, has_bits_};
    const Answer answer = [&](Reply& reply) { execute(reply.job(), streams); };
    Job job(*session);
    Response response; // standard output is the program's, so a failure leaves no line there
    respond(job, program.question, answer, {}, response);
    for (const Diagnostic& diagnostic : response.diagnostics) show(diagnostic);
    write_standard_error(response.remarks);
    return response.outcome;
  }

private:
  InputOptions input_;
  LimitOptions limits_;
  bool has_bits_ = false;
};

} // namespace

std::unique_ptr<Command> execute_command() { return std::make_unique<ExecuteCommand>(); }

} // namespace codb
