#include "command/standalone/execute.hpp"

#include "answer/programs/execute.hpp"
#include "answer/programs/program.hpp"

namespace codb {
namespace {

class ExecuteCommand final : public Command {
public:
  ExecuteCommand() { limits.max_output = 0; }

  [[nodiscard]] CommandHelp help() const override {
    return {"execute", "PROGRAM", "Run a lambda term on standard input, and write its output",
            R"(  echo hello | codb execute -e '\input. input'
  echo 0110 | codb execute --bits -e '\input. input (\head tail end. tail) input')",
            true};
  }

  void declare(Options& options) override {
    input.declare(options);
    options.flag("--bits", "Input and output are lists of the characters 0 and 1", has_bits_);
    limits.declare(options, execute_needs.default_steps);
  }

  void run(std::span<const Input> inputs, Runner& runner) override {
    refuse_if(inputs.size() != 1, "execute needs one program");
    Executable program;
    require_success(read_executable(*session(), inputs.front(), program));

    const std::unique_ptr<ByteStream> bytes = runner.program_input();
    const ProgramStreams streams{program.first_input, *bytes,
                                 [&](std::string_view some) { runner.write_program_output(some); },
                                 has_bits_};
    Job job(*session());
    Response response =
        response_to(job, program.question, [&](Reply& reply) { execute(reply.job(), streams); });
    response.results.clear(); // the output is the program's, so a failure leaves no line there
    runner.take(program.question, std::move(response), {});
  }

private:
  void set_up() override {
    refuse_if(!input.syntax_file.empty(),
              "execute is for lambda terms, and cannot go with --syntax");
    open(execute_needs);
  }

  bool has_bits_ = false;
};

} // namespace

std::unique_ptr<Command> execute_command() { return std::make_unique<ExecuteCommand>(); }

} // namespace codb
