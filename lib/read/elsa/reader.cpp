#include "read/elsa/reader.hpp"

#include "base/text.hpp"
#include "read/elsa/parser.hpp"
#include "read/resolve/checked_item.hpp"

#include <deque>

namespace codb {
namespace {

class ElsaReader final : public ItemReader {
public:
  ElsaReader(Source& source, const ReadOptions& options, Definitions& definitions)
      : source_(source), options_(options), definitions_(definitions) {}

private:
  using Op = DeBruijn::Op;
  using Offsets = std::unordered_map<std::string, Offset>;

  [[nodiscard]] const Source& source() const override { return source_; }

  std::optional<ParsedItem> read_item() override {
    if (!std::exchange(has_read_file_, true)) read_file();
    if (!faults_.empty()) {
      ParsedItem fault = std::move(faults_.front());
      faults_.pop_front();
      return fault;
    }
    if (chains_.empty()) return std::nullopt;
    ParsedItem item = item_of(chains_.front());
    chains_.pop_front();
    return item;
  }

  /// A chain may use a definition below it, so all are read first.
  void read_file() {

    Offsets defined;
    Offsets named;
    for (elsa::WrittenItem& written : elsa::parse_items(source_.whole_text())) {
      if (!written.name.empty()) refuse_second(written, written.is_definition ? defined : named);
      if (written.is_definition) define(written);
      if (written.error) add_fault(written);
      else if (!written.is_definition) chains_.push_back(std::move(written));
    }
    if (!faults_.empty()) chains_.clear();
  }

  static void refuse_second(elsa::WrittenItem& written, Offsets& earlier) {
    if (earlier.try_emplace(written.name, written.start).second || written.error) return;
    written.error.emplace(Code::duplicate_name, Span{written.name_offset},
                          join("duplicate name: ", quote(written.name), " is already ",
                               written.is_definition ? "defined" : "an eval or a conf"));
  }

  void add_fault(const elsa::WrittenItem& written) {
    ParsedItem& item = faults_.emplace_back();
    item.role = ParsedItem::Role::chain; // it stands for all those that are not judged
    item.location = source_.locate(written.heading());
    item.fail(source_.locate({std::max(written.error->offset(), written.start)}), *written.error);
  }

  void define(elsa::WrittenItem& written) {
    Definition definition{written.name, {}, false, false, false, {}};
    if (options_.takes_inventory) definition.location = source_.locate(written.heading());
    if (!written.error) definition.body = resolved(written);
    definition.is_broken = written.error.has_value();
    definitions_.add(std::move(definition));
  }

  /// The body of a definition, which uses those above it.
  Fragment resolved(elsa::WrittenItem& written) const {
    Fragment body{std::move(written.terms.terms), {}, {}};
    std::vector<DeBruijn::Step> meanings;
    for (const std::string& name : written.terms.free_names) {
      const Definition* definition = definitions_.find(name);
      if (definition == nullptr ? !options_.awaits_definitions : definition->is_broken) {
        written.error.emplace(
            definition != nullptr ? Code::broken_definition : Code::free_name,
            Span{written.first_uses[meanings.size()]},
            definition != nullptr
                ? join("the definition of ", quote(name), " has an error")
                : join(quote(name), " is unbound: a definition may use only those above it"));
        return {};
      }
      if (definition != nullptr) {
        meanings.push_back({Op::defined, static_cast<std::uint32_t>(body.uses.size())});
        body.uses.push_back(definition);
      } else {
        meanings.push_back({Op::free, static_cast<std::uint32_t>(body.free_names.size())});
        body.free_names.push_back(name);
      }
    }
    for (DeBruijn::Step& step : body.terms.steps) {
      if (step.op == Op::free) step = meanings[step.operand];
    }
    return body;
  }

  ParsedItem item_of(elsa::WrittenItem& written) {
    ParsedItem item;
    item.role = ParsedItem::Role::chain;
    item.location = source_.locate(written.heading());
    written.chain.name = written.name;
    for (std::size_t at = 0; at < written.link_offsets.size(); ++at)
      written.chain.links[at].line = source_.locate_start(written.link_offsets[at]).line;
    if (options_.takes_inventory) item.wording = wording_of(written.terms, written.chain.links);
    item.chain = std::make_shared<Chain>(std::move(written.chain));
    try {
      const std::vector<Definition> images = images_for(written.terms);
      ReadOptions options = options_;
      options.images = images;
      link_and_check(item, std::move(written.terms), {}, options, definitions_);
    } catch (const Failure& failure) {
      item.fail(item.location, failure);
    }
    return item;
  }

  [[nodiscard]] std::vector<Definition> images_for(const Fragment& terms) const {
    std::vector<Definition> images;
    for (const std::string& name : terms.free_names) {
      const Definition* definition = definitions_.find(name);
      if (options_.closed && (definition == nullptr || !definition->is_closed))
        throw Failure(Code::free_name, join(quote(name), " is free", Advice::because_closed));
      if (definition == nullptr) continue;
      if (definition->is_broken)
        throw Failure(Code::broken_definition,
                      join("the definition of ", quote(name), " has an error"));
      Definition& image = images.emplace_back();
      image.name = name;
      image.body.terms.add(Op::defined, 0);
      image.body.uses.push_back(definition);
    }
    return images;
  }

  Source& source_;
  const ReadOptions& options_;
  Definitions& definitions_;
  bool has_read_file_ = false;
  std::deque<ParsedItem> faults_;
  std::deque<elsa::WrittenItem> chains_;
};

} // namespace

bool is_elsa_file(Source& source, const ReadOptions& options) {
  constexpr std::size_t bytes_searched = std::size_t{16} << 20U;
  const std::filesystem::path ending = source.path().extension();
  return (ending == ".lc" || ending == ".LC") && options.syntax->is_lambda() &&
         options.form == Form::named && !options.lines &&
         elsa::is_elsa(source.lines_ahead(0, bytes_searched));
}

std::unique_ptr<ItemReader> read_elsa_items(Source& source, const ReadOptions& options,
                                            Definitions& definitions) {
  return std::make_unique<ElsaReader>(source, options, definitions);
}

} // namespace codb
