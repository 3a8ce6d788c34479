#include "term/syntax.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace codb {
namespace {

const std::string& count_name(const Constructor& constructor, std::uint32_t position) {
  return std::ranges::find_if(
             constructor.fields,
             [&](const Field& field) { return !field.count_name.empty() && position-- == 0; })
      ->count_name;
}

} // namespace

Scope select(const Scope& scope, Thinning part) {
  Scope selected;
  part.for_each_kept([&](Level level) { selected.push_back(scope[number_of(level)]); });
  return selected;
}

const Syntax& Syntax::lambda() {
  static const Syntax calculus = [] {
    Syntax syntax;
    syntax.first_label_ = Label::app;
    const Sort tm = syntax.add_sort("tm");
    const Field term;
    Field body;
    body.parameters = {term};
    syntax.add_constructor({"app", tm, {term, term}});
    syntax.add_constructor({"lam", tm, {body}});
    return syntax;
  }();
  return calculus;
}

Sort Syntax::add_sort(std::string name) {
  sort_names_.push_back(std::move(name));
  return static_cast<Sort>(sort_names_.size() - 1);
}

void Syntax::add_constructor(Constructor constructor) {
  const std::size_t label = static_cast<std::size_t>(first_label_) + constructors_.size();
  labels_.emplace(constructor.name, static_cast<Label>(label));
  constructors_.push_back(std::move(constructor));
}

std::optional<Sort> Syntax::find_sort(std::string_view name) const {
  // From the end, since an HRS or ARI file may call a sort of terms `nat`.
  const auto found = std::find(sort_names_.rbegin(), sort_names_.rend(), name);
  if (found == sort_names_.rend()) return std::nullopt;
  return static_cast<Sort>(sort_names_.rend() - found - 1);
}

std::optional<Label> Syntax::find_constructor(std::string_view name) const {
  const auto found = labels_.find(name);
  return found == labels_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Sort> Syntax::only_sort() const {
  const bool has_one = sort_names_.size() == static_cast<std::size_t>(Sort::first_of_terms) + 1;
  return has_one ? std::optional(Sort::first_of_terms) : std::nullopt;
}

std::string Syntax::text(const Kind& kind) const {
  std::string awaited;
  for (const Kind& parameter : kind.parameters) {
    awaited += join(awaited.empty() ? "[" : ", ", text(parameter));
  }
  return join(awaited, awaited.empty() ? "" : "]", name(kind.result));
}

std::string Syntax::text(const Constructor& constructor) const {
  if (constructor.fields.empty()) return constructor.name;
  return join(constructor.name, '(', text(constructor.fields, constructor), ')');
}

std::string Syntax::text(const std::vector<Field>& fields, const Constructor& owner) const {
  std::string all;
  for (const Field& field : fields) {
    std::string one = name(field.result);
    if (!field.parameters.empty()) one = join('[', text(field.parameters, owner), ']', one);
    if (!field.count_name.empty()) one = join(field.count_name, ": ", one);
    if (field.repeated_by) {
      const std::string& count = count_name(owner, *field.repeated_by);
      one = field.parameters.empty() ? join(one, '^', count) : join('(', one, ")^", count);
    }
    all += join(all.empty() ? "" : ", ", one);
  }
  return all;
}

std::uint64_t FieldCursor::copies(const Field& field) const {
  if (!field.repeated_by) return 1;
  return *field.repeated_by < counts_.size() ? counts_[*field.repeated_by] : 0;
}

std::uint64_t FieldCursor::binds() const {
  std::uint64_t total = 0;
  for (const Field& parameter : field().parameters) total += copies(parameter);
  return total;
}

std::uint64_t FieldCursor::remaining() const {
  std::uint64_t total = 0;
  for (std::size_t at = position_; at < constructor_->fields.size(); ++at) {
    total += copies(constructor_->fields[at]);
  }
  return total - copies_passed_;
}

Kind FieldCursor::kind() const {
  std::uint64_t room = largest_count + 1;
  return expand(field(), room);
}

Kind FieldCursor::expand(const Field& field, std::uint64_t& room) const {
  if (room-- == 0) {
    throw Failure(Reason::size_limit,
                  join("count limit: these counts give an argument of ", quote(constructor_->name),
                       " a kind of over ", largest_count, " parts"));
  }
  Kind kind{{}, field.result};
  for (const Field& parameter : field.parameters) {
    for (std::uint64_t copy = copies(parameter); copy > 0; --copy) {
      kind.parameters.push_back(expand(parameter, room));
    }
  }
  return kind;
}

void FieldCursor::advance(std::uint64_t value) {
  if (!field().count_name.empty()) counts_.push_back(value);
  ++copies_passed_;
  while (!at_end() && copies_passed_ >= copies(field())) {
    ++position_;
    copies_passed_ = 0;
  }
}

} // namespace codb
