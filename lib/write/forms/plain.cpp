#include "write/forms/plain.hpp"

#include "base/text.hpp"
#include "language/keyword.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/namer.hpp"

#include <bit>

namespace codb {
namespace {

/// The variables of a subject's scope that are shown, as a bit for each level.
class ShownScope {
public:
  static constexpr std::size_t widest = 63;

  explicit ShownScope(const PlainSubject& subject)
      : scope_(subject.scope), width_(static_cast<Width>(scope_.size())) {
    if (subject.is_declared) levels_ = below(width_);
    else if (width_ > 0) add_used_by(subject.steps);
  }

  /// With the variables that are not shown.
  [[nodiscard]] Width width() const { return width_; }
  [[nodiscard]] Width hidden() const { return width_ - static_cast<Width>(std::popcount(levels_)); }
  [[nodiscard]] const std::string& name(Width level) const { return scope_[level].name; }
  /// What a level becomes without those variables.
  [[nodiscard]] Level narrowed(Width level) const {
    return Level{level >= width_ ? level - hidden()
                                 : static_cast<Width>(std::popcount(levels_ & below(level)))};
  }
  [[nodiscard]] bool has_any(auto is_wanted) const {
    for (std::uint64_t rest = levels_; rest != 0; rest &= rest - 1) {
      if (is_wanted(scope_[static_cast<std::size_t>(std::countr_zero(rest))])) return true;
    }
    return false;
  }
  [[nodiscard]] Scope variables() const {
    Scope shown;
    for (Width level = 0; level < width_; ++level) {
      if ((levels_ >> level & 1U) != 0) shown.push_back(scope_[level]);
    }
    return shown;
  }

private:
  static std::uint64_t below(Width level) { return (std::uint64_t{1} << level) - 1; }

  void add_used_by(std::span<const DeBruijn::Step> steps) {
    Width depth = 0;
    for (const auto [op, index] : steps) {
      if (op == DeBruijn::Op::open) ++depth;
      else if (op == DeBruijn::Op::lambda) --depth;
      else if (op == DeBruijn::Op::bound && index >= depth)
        levels_ |= std::uint64_t{1} << (width_ + depth - 1 - index);
    }
  }

  const Scope& scope_;
  Width width_;
  std::uint64_t levels_ = 0;
};

/// A normal form is some lambdas, then a variable and its arguments, so only those need a stack.
class PlainPrinter {
public:
  PlainPrinter(Output& out, const PlainSubject& subject, const ShownScope& shown,
               const WriteOptions& options)
      : out_(out), steps_(subject.steps), shown_(shown), options_(options) {}

  /// False once the output is longer than `end_of_room`.
  bool run(std::size_t end_of_room) {
    print({static_cast<std::uint32_t>(steps_.size() - 1), shown_.width(), 0});
    while (!arguments_.empty() && out_.size() <= end_of_room) {
      Part argument = arguments_.pop();
      if (!is_blc()) {
        out_.put(' ');
        if (steps_[argument.root].op != DeBruijn::Op::bound) {
          out_.put('(');
          ++argument.closers;
        }
      }
      print(argument);
    }
    return out_.size() <= end_of_room;
  }

private:
  struct Part {
    std::uint32_t root;
    Width scope;
    std::uint32_t closers; ///< the brackets that close after it
  };

  [[nodiscard]] bool is_blc() const { return options_.form == Form::blc; }

  void print(Part part) {
    auto [root, scope, closers] = part;
    Width lambdas = 0;
    for (; steps_[root].op == DeBruijn::Op::lambda; --root) ++lambdas;
    if (lambdas > 0) print_lambdas(scope, lambdas);
    scope += lambdas;
    for (; steps_[root].op == DeBruijn::Op::apply; root -= steps_[root].operand) {
      arguments_.push({root - 1, scope, std::exchange(closers, 0)});
      if (is_blc()) out_.put("01");
    }
    print_variable(scope - 1 - steps_[root].operand, scope);
    for (; closers > 0; --closers) out_.put(')');
  }

  void print_lambdas(Width first, Width count) {
    if (is_blc()) return out_.put_repeated('0', std::size_t{2} * count);
    const bool has_names = options_.form == Form::named;
    for (Width level = first; level < first + count; ++level) {
      if (!has_names || level == first) out_.put(lambda_sign(options_));
      if (has_names) out_.put(name(level));
      if (has_names && level + 1 == first + count) out_.put('.');
      out_.put(' ');
    }
  }

  void print_variable(Width level, Width scope) {
    if (is_blc()) {
      out_.put_repeated('1', scope - level);
      out_.put('0');
    } else if (options_.form == Form::named) {
      out_.put(name(level));
    } else {
      out_.put_number(position_of(shown_.narrowed(level), scope - shown_.hidden(), options_));
    }
  }

  std::string_view name(Width level) {
    if (level < shown_.width()) return shown_.name(level);
    return names_.at(level - shown_.width(), [&](const std::string& candidate) {
      return shown_.has_any([&](const Variable& free) { return free.name == candidate; });
    });
  }

  Output& out_;
  std::span<const DeBruijn::Step> steps_;
  const ShownScope& shown_;
  const WriteOptions& options_;
  Buffer<Part> arguments_;
  NamesByDepth names_;
};

bool has_plain_text(const PlainSubject& subject, const ShownScope& shown, Form form) {
  const auto has_kind = [](const Variable& free) { return !free.kind.parameters.empty(); };
  const auto must_be_declared = [&](const Variable& free) {
    return has_kind(free) || is_number(free.name) || keyword_named(free.name) != Keyword::none;
  };
  switch (form) {
  case Form::blc: return shown.hidden() == shown.width();
  case Form::index:
  case Form::level: return !shown.has_any(has_kind);
  case Form::named: return !subject.is_declared && !shown.has_any(must_be_declared);
  default: return false;
  }
}

} // namespace

bool write_plain(Output& out, const PlainSubject& subject, const WriteOptions& options) {
  if (options.keeps_names || options.notations != nullptr ||
      subject.scope.size() > ShownScope::widest)
    return false;
  const ShownScope shown(subject);
  if (!has_plain_text(subject, shown, options.form)) return false;
  const std::size_t start = out.size();
  const std::size_t end_of_room = out.size_after(options.max_output);
  if (options.form == Form::index || options.form == Form::level)
    write_scope(out, Syntax::lambda(), shown.variables());
  if (PlainPrinter(out, subject, shown, options).run(end_of_room)) return true;
  out.truncate(start);
  return false;
}

} // namespace codb
