#include "session/input.hpp"

#include "base/text.hpp"

namespace codb {

std::unique_ptr<Source> Input::open(const Loader& loader) const {
  if (kind == Kind::text) return Source::of_text(name, text);
  return kind == Kind::file ? loader.open(name) : loader.open_standard_input();
}

std::string ending_of(const std::filesystem::path& path) {
  return in_lower_case(path.extension().string());
}

InputReader::InputReader(const Definitions& given, const Input& input, const ReadOptions& options,
                         const std::function<void()>& before_waiting, const Loader* opener)
    : options_(options), definitions_(&given) {
  try {
    source_ = input.open(opener != nullptr ? *opener : *options.loader);
    source_->before_waiting(before_waiting);
    reader_ = read_items(*source_, options_, definitions_);
  } catch (const Failure& failure) {
    const bool looks_like_term = input.name.find_first_of("\\(") != std::string::npos ||
                                 input.name.find("λ") != std::string::npos;
    failure_ = unreadable(
        input.name,
        Failure(failure.code(),
                join(failure.message(), looks_like_term ? Advice::give_as_text : Advice::none)));
  }
}

std::optional<ParsedItem> InputReader::next() {
  std::optional<ParsedItem> item =
      reader_ ? reader_->next() : std::exchange(failure_, std::nullopt);
  if (item && item->location.line == 0) was_readable_ = false;
  return item;
}

ParsedItem warning_about(const Input& input, Message message) {
  ParsedItem item;
  item.role = ParsedItem::Role::notice;
  item.location.source = input.name;
  item.diagnostics.push_back(
      Diagnostic::warning(Code::nothing_to_answer, item.location, std::move(message)));
  return item;
}

ParsedItem warning_of_no_term(const Input& input, bool has_assertions) {
  if (has_assertions)
    return warning_about(input, join("there is no term here, only assertions", Advice::run_check));
  return warning_about(input, join("there is no term here; write one after any definitions",
                                   Advice::load_as_definitions));
}

} // namespace codb
