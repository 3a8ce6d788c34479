#include "reduce/direct/evaluator.hpp"

#include "base/push.hpp"
#include "reduce/direct/linked_program.hpp"

namespace codb::direct {

using Op = DeBruijn::Op;
using Place = LinkedProgram::Place;

/// A value, or a thunk that is overwritten by its value.
struct Cell {
  enum class Kind : std::uint8_t {
    closure,  ///< a place and its environment; a thunk, unless a lambda stands there
    variable, ///< its level in the result's scope
    stuck,    ///< the cells of a function that is a variable or is stuck, and of its argument
  };

  Kind kind;
  std::uint32_t first;
  std::uint32_t second;
};

/// An environment is a list of these, innermost first.
struct Binding {
  std::uint32_t cell;
  std::uint32_t outer;
};

/// What waits for the current term. The first two want its weak head normal form, and the others
/// want it written to the result.
struct Frame {
  enum class Kind : std::uint8_t {
    argument,      ///< it is applied to this cell
    update,        ///< it is the value of this cell
    lambda,        ///< it is the body of a lambda with this hint
    next_argument, ///< it is a function, whose argument is this cell
    application,   ///< it is such an argument, whose function ends at this place of the result
    root,
  };

  Kind kind;
  std::uint32_t operand;
};

/// A move makes at most one cell, one binding and one frame, and the frame may later become a cell
/// or a binding. So the fuel bounds them all.
struct Heap {
  std::array<Frame, DirectEvaluator::most_moves + 1> frames;
  std::array<Binding, DirectEvaluator::most_moves + 1> bindings;
  std::array<Cell, 2 * DirectEvaluator::most_moves> cells;
};

namespace {

/// Krivine's machine with updates, which goes on under lambdas and into the arguments of a
/// variable.
class StrongMachine {
public:
  StrongMachine(LinkedProgram& program, Heap& heap, Width scope, Work fuel, DeBruijn& result)
      : program_(program), steps_(program.steps()), heap_(heap), result_(result), scope_(scope),
        fuel_(static_cast<std::int32_t>(fuel)) {
    heap.bindings[no_bindings] = {no_cell, no_bindings};
  }

  /// Adds the normal form to the result. False if it gives up.
  bool run(Place root) {
    place_ = root;
    environment_ = no_bindings;
    top_ = heap_.frames.data();
    *top_ = {Frame::Kind::root, 0};
    is_done_ = false;
    while (!is_done_ && --fuel_ >= 0) move();
    return is_done_ && fuel_ >= 0;
  }

private:
  static constexpr std::uint32_t no_bindings = 0;
  static constexpr std::uint32_t no_cell = UINT32_MAX;

  void move() {
    const auto [op, operand] = steps_[place_];
    if (op == Op::apply) {
      push(Frame::Kind::argument, delay(place_ - 1));
      place_ -= operand;
    } else if (op == Op::lambda) {
      enter_lambda(operand);
    } else if (op == Op::bound || op == Op::free) {
      enter(op == Op::bound ? look_up(operand) : make(Cell::Kind::variable, operand));
    } else if (op == Op::defined) {
      // Each use is evaluated afresh, so that no engine shares less than this does.
      place_ -= operand;
    } else if (op == Op::let) {
      push(Frame::Kind::argument, delay(place_ - operand));
      --place_;
    } else if (op == Op::recursive) {
      bind(cells_); // the cell that is made next, which is thus in its own environment
      enter(make(Cell::Kind::closure, place_ - 1, environment_));
    } else {
      program_.expand_numeral(place_);
    }
  }

  void enter_lambda(std::uint32_t hint) {
    for (; top_->kind == Frame::Kind::update; --top_)
      heap_.cells[top_->operand] = {Cell::Kind::closure, place_, environment_};
    if (top_->kind == Frame::Kind::argument) {
      bind(top_->operand);
      --top_;
    } else {
      write(Op::open, 1);
      bind(make(Cell::Kind::variable, scope_++));
      push(Frame::Kind::lambda, hint);
    }
    --place_;
  }

  /// Goes on until there is a closure to evaluate, or the result is complete.
  void enter(std::uint32_t cell) {
    while (fuel_ >= 0 && heap_.cells[cell].kind != Cell::Kind::closure) {
      write_head(with_arguments(cell));
      cell = next_argument();
      if (is_done_) return;
    }
    if (fuel_ < 0) return;
    place_ = heap_.cells[cell].first;
    environment_ = heap_.cells[cell].second;
    if (steps_[place_].op != Op::lambda) push(Frame::Kind::update, cell);
  }

  /// Applies a variable or a stuck cell to all the arguments that wait.
  std::uint32_t with_arguments(std::uint32_t cell) {
    for (; top_->kind <= Frame::Kind::update; --top_) {
      if (top_->kind == Frame::Kind::update) heap_.cells[top_->operand] = heap_.cells[cell];
      else cell = make(Cell::Kind::stuck, cell, top_->operand);
    }
    return cell;
  }

  /// Writes the variable at the head, and leaves its arguments to be written in turn.
  void write_head(std::uint32_t cell) {
    for (; heap_.cells[cell].kind == Cell::Kind::stuck; cell = heap_.cells[cell].first) {
      if (--fuel_ < 0) return;
      push(Frame::Kind::next_argument, heap_.cells[cell].second);
    }
    const Level level{heap_.cells[cell].first};
    write(Op::bound, number_of(index_of(level, scope_)));
  }

  /// Ends the lambdas and applications that the last variable has completed.
  std::uint32_t next_argument() {
    for (; top_->kind != Frame::Kind::next_argument; --top_) {
      is_done_ = top_->kind == Frame::Kind::root;
      if (is_done_) return no_cell;
      const bool is_lambda = top_->kind == Frame::Kind::lambda;
      write(is_lambda ? Op::lambda : Op::apply,
            is_lambda ? top_->operand : written() - top_->operand);
      scope_ -= is_lambda ? 1 : 0;
    }
    return std::exchange(*top_, {Frame::Kind::application, written() - 1}).operand;
  }

  std::uint32_t delay(Place place) {
    const auto [op, operand] = steps_[place];
    return op == Op::bound ? look_up(operand) : make(Cell::Kind::closure, place, environment_);
  }

  std::uint32_t look_up(std::uint32_t index) {
    constexpr std::uint32_t links_per_move = 8;
    spend(index / links_per_move);
    std::uint32_t binding = environment_;
    for (; index > 0; --index) binding = heap_.bindings[binding].outer;
    if (binding == no_bindings) give_up();
    return heap_.bindings[binding].cell;
  }

  std::uint32_t make(Cell::Kind kind, std::uint32_t first, std::uint32_t second = 0) {
    heap_.cells[cells_] = {kind, first, second};
    return cells_++;
  }
  void bind(std::uint32_t cell) {
    heap_.bindings[++bindings_] = {cell, environment_};
    environment_ = bindings_;
  }
  void push(Frame::Kind kind, std::uint32_t operand) { *++top_ = {kind, operand}; }
  void write(Op op, std::uint32_t operand) { push_quickly(result_.steps, {op, operand}); }
  [[nodiscard]] Place written() const { return static_cast<Place>(result_.steps.size()); }
  void spend(std::uint32_t fuel) { fuel_ -= static_cast<std::int32_t>(fuel); }
  void give_up() { fuel_ = -1; }

  LinkedProgram& program_;
  const DeBruijn::Step* steps_;
  Heap& heap_;
  DeBruijn& result_;
  Place place_ = 0;
  std::uint32_t environment_ = no_bindings;
  Frame* top_ = nullptr;
  std::uint32_t cells_ = 0;
  std::uint32_t bindings_ = 0;
  Width scope_;
  std::int32_t fuel_; ///< negative once it has given up
  bool is_done_ = false;
};

/// All of the machine is inlined here, which keeps its state in registers.
[[gnu::flatten]] bool normalise_roots(LinkedProgram& program, Heap& heap, Width scope, Work fuel,
                                      DeBruijn& result) {
  StrongMachine machine(program, heap, scope, fuel, result);
  return std::ranges::all_of(program.roots(), [&](Place root) { return machine.run(root); });
}

} // namespace
} // namespace codb::direct

namespace codb {

struct DirectEvaluator::Arrays {
  direct::LinkedProgram program;
  direct::Heap heap;
};

DirectEvaluator::DirectEvaluator() = default;
DirectEvaluator::~DirectEvaluator() = default;

const DeBruijn* DirectEvaluator::normalise(const DeBruijn& program, Width free_variables, Fuel fuel,
                                           bool is_plain) {
  // The lazy machine takes the steps that it can see in a block of code all at once, whether or not
  // they are needed. They are no more than the term's size, and some for what it inlines.
  constexpr std::size_t most_steps_inlined = 512;
  constexpr unsigned longest_pause = 127;
  if (!arrays_) arrays_.reset(new (std::nothrow) Arrays);
  if (arrays_ && (is_plain ? arrays_->program.borrow(program) : arrays_->program.load(program))) {
    const std::size_t size = arrays_->program.full_size();
    const Work affordable = fuel.lazy_steps / (size + most_steps_inlined);
    // That machine runs twice as fast as this, so about here it has made up for compiling.
    const Work worthwhile = 2048 + 4 * size;
    result_.steps.clear();
    if (direct::normalise_roots(arrays_->program, arrays_->heap, free_variables,
                                std::min({fuel.moves, affordable, worthwhile, most_moves}),
                                result_)) {
      result_.hints = program.hints;
      next_pause_ = next_pause_ * 3 / 4;
      return &result_;
    }
  }
  turns_to_skip_ = std::exchange(next_pause_, std::min(2 * next_pause_ + 1, longest_pause));
  return nullptr;
}

bool DirectEvaluator::is_worth_trying() {
  if (turns_to_skip_ == 0) return true;
  --turns_to_skip_;
  return false;
}

} // namespace codb
