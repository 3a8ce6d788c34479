#include "term/graph.hpp"
#include "write/forms/forms.hpp"

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1 // GCC cannot keep them at -Og
#include <xxhash.h>

// Users store hashes, so the bytes that are hashed must never change. docs/forms.md defines them.
namespace codb {
namespace {

enum class Tag : std::uint8_t { variable, lambda_constructor, constructor, term, number, string };

constexpr std::uint32_t leb128_base = 128;

/// Seven bits a byte, lowest first, the top bit set on all but the last.
void put_leb128(Output& out, std::uint64_t number) {
  for (; number >= leb128_base; number /= leb128_base) {
    out.put(static_cast<char>(number | leb128_base));
  }
  out.put(static_cast<char>(number));
}

/// A fast path for a long `f (f (f ...))`, whose records differ only in the consecutive numbers
/// that end them. It holds 128 records. The lowest byte of each number is the same in every block,
/// so to get the next block, mostly one byte of each record is changed.
class RecordBlock {
public:
  explicit RecordBlock(std::string_view start) : start_(start) {}

  /// The records from `128 * block` on. It is not block 0, whose numbers are shorter.
  [[nodiscard]] std::string_view block_at(std::uint32_t block) {
    high_.truncate(0);
    put_leb128(high_, block);
    const std::size_t stride = start_.size() + 1 + high_.size();
    if (bytes_.size() != stride * leb128_base) lay_out(stride);
    for (std::size_t digit = 0; digit < high_.size(); ++digit) {
      char* const first = &bytes_[start_.size() + 1 + digit];
      const char wanted = high_.view()[digit];
      if (*first == wanted) continue;
      for (std::size_t record = 0; record < leb128_base; ++record) first[record * stride] = wanted;
    }
    return {bytes_.begin(), bytes_.size()};
  }

private:
  void lay_out(std::size_t stride) {
    bytes_ = Buffer<char>(stride * leb128_base, 0);
    for (std::size_t record = 0; record < leb128_base; ++record) {
      *std::ranges::copy(start_, &bytes_[record * stride]).out =
          static_cast<char>(record | leb128_base);
    }
  }

  std::string_view start_;
  Output high_;
  Buffer<char> bytes_;
};

class Hasher {
public:
  Hasher() { XXH3_128bits_reset(&state_); }

  void add(Tag tag) { add(static_cast<std::uint64_t>(tag)); }

  void add(std::uint64_t number) { put_leb128(pending_, number); }

  void add(std::string_view text) {
    add(text.size());
    pending_.put(text);
  }

  /// As run lengths, starting with a run of dropped variables, so that a wide one is cheap.
  void add(Thinning thinning) {
    add(thinning.width());
    bool is_kept = false;
    for (Width at = 0; at < thinning.width(); is_kept = !is_kept) {
      const Width end = thinning.find(at, !is_kept);
      add(end - std::exchange(at, end));
    }
  }

  void add_datum(const Datum& datum) {
    const auto* number = std::get_if<std::int64_t>(&datum);
    add(number != nullptr ? Tag::number : Tag::string);
    if (number != nullptr) add(static_cast<std::uint64_t>(*number));
    else add(std::get<std::string>(datum));
  }

  /// For each number from `first` to before `end`, adds what `add_start` adds and then the number.
  void add_numbered(auto add_start, std::uint32_t first, std::uint32_t end) {
    const std::size_t before = pending_.size();
    add_start();
    const std::string start(pending_.view().substr(before));
    pending_.truncate(before);
    RecordBlock records(start);
    for (Pulse pulse; first < end; pulse.beat()) {
      if (first > 0 && first % leb128_base == 0 && end - first >= leb128_base) {
        flush();
        consume(records.block_at(first / leb128_base));
        first += leb128_base;
      } else {
        pending_.put(start);
        add(first++);
      }
    }
  }

  void flush_if_full() {
    if (pending_.size() >= 4096) flush();
  }

  void finish(Output& out) {
    flush();
    XXH128_canonical_t digest{};
    XXH128_canonicalFromHash(&digest, XXH3_128bits_digest(&state_));
    constexpr std::string_view hex = "0123456789abcdef";
    for (const unsigned char byte : digest.digest) {
      out.put(hex[byte / 16]);
      out.put(hex[byte % 16]);
    }
  }

private:
  void consume(std::string_view bytes) { XXH3_128bits_update(&state_, bytes.data(), bytes.size()); }
  void flush() {
    consume(pending_.view());
    pending_.truncate(0);
  }

  XXH3_state_t state_{};
  Output pending_;
};

/// Gives a Hasher a record for each distinct subterm, children first. A record refers to a child by
/// its place in that list. The tables are indexed by the store's entries and not by node ids, so a
/// run, `f (f (f ...))` in one entry, takes one slot however long it is.
class SubtermLister {
public:
  SubtermLister(Hasher& hasher, const Subject& subject)
      : hasher_(hasher), store_(subject.store), syntax_(subject.syntax) {}

  void list(NodeId root) {
    const auto is_link = [&](NodeId node) { return store_.position_of(node).links > 0; };
    finish_children_first(
        store_, root, [&](NodeId node) { return is_listed(node); },
        [&](NodeId node) { is_link(node) ? list_links(node) : list_node(node); },
        [&](NodeId pair) { return is_link(pair) ? store_.below_run(pair) : store_.right(pair); });
  }

private:
  static constexpr std::uint32_t unlisted = UINT32_MAX;

  struct Listing {
    std::uint32_t place = unlisted; ///< in the list; or for a run, in `segments_`
    Width support = 0;
  };

  /// Links of a run that have consecutive places. A run is listed from its innermost link outwards,
  /// in several segments if other subterms share its middle.
  struct Segment {
    std::uint32_t links; ///< up to its end
    std::uint32_t last_place;
  };

  [[nodiscard]] Listing& entry_of(NodeId node) {
    const std::uint32_t at = store_.position_of(node).entry;
    if (at >= entries_.size()) entries_.resize(at + 64, {});
    return entries_[at];
  }

  [[nodiscard]] bool is_listed(NodeId node) {
    const std::uint32_t place = entry_of(node).place;
    const std::uint32_t links = store_.position_of(node).links;
    return place != unlisted && (links == 0 || links <= segments_[place].back().links);
  }

  [[nodiscard]] std::uint32_t place_of(NodeId node) {
    const std::uint32_t place = entry_of(node).place;
    const std::uint32_t links = store_.position_of(node).links;
    if (links == 0) return place;
    const Segment& own = *std::ranges::lower_bound(segments_[place], links, {}, &Segment::links);
    return own.last_place - (own.links - links);
  }

  [[nodiscard]] Width support_of(NodeId node) {
    switch (store_.shape(node)) {
    case Shape::variable: return 1;
    case Shape::pair: return store_.cover(node).width();
    case Shape::binder: return entry_of(store_.body(node)).support - store_.usage(node).kept();
    default: return 0;
    }
  }

  void list_node(NodeId node) {
    const Width support = support_of(node);
    entry_of(node) = {listed_, support};
    if (store_.label(node) == Label::none && node != NodeId::variable)
      return; // data, and the pairs of argument lists
    if (const auto last = add_up_to_last_place(whole(node, support))) hasher_.add(place_of(*last));
    hasher_.flush_if_full();
    ++listed_;
  }

  /// Each link's record ends with the place of the one before.
  void list_links(NodeId top) {
    if (entry_of(top).place == unlisted) {
      entry_of(top) = {static_cast<std::uint32_t>(segments_.size()), support_of(top)};
      segments_.emplace_back();
    }
    const Listing run = entry_of(top);
    Buffer<Segment>& segments = segments_[run.place];
    const std::uint32_t links = store_.position_of(top).links;
    const std::uint32_t fresh = links - (segments.empty() ? 0 : segments.back().links);
    const auto add_start = [&] { add_up_to_last_place(whole(top, run.support)); };
    add_start();
    hasher_.add(place_of(NodeId{number_of(top) - fresh}));
    hasher_.add_numbered(add_start, listed_, listed_ + fresh - 1);
    hasher_.flush_if_full();
    listed_ += fresh;
    segments.push({links, listed_ - 1});
  }

  /// Adds a subterm's record. If that ends with the place of a child, it stops short of it and
  /// returns the child, so that the links of a run can share the rest.
  std::optional<NodeId> add_up_to_last_place(Term term) {
    if (has_variable_head(store_, term.node)) {
      hasher_.add(Tag::variable);
      hasher_.add(number_of(head_of(store_, term)));
    } else {
      hasher_.add(syntax_.is_lambda() ? Tag::lambda_constructor : Tag::constructor);
      hasher_.add(syntax_.constructor(store_.label(term.node)).name);
    }
    arguments_.clear();
    hasher_.add(add_arguments(store_, term, arguments_));
    for (const Argument& argument : arguments_) {
      if (store_.shape(argument.body.node) == Shape::datum) {
        hasher_.add_datum(store_.datum(argument.body.node));
        continue;
      }
      hasher_.add(Tag::term);
      hasher_.add(argument.outer());
      hasher_.add(argument.usage);
      if (&argument == &arguments_.back()) return argument.body.node;
      hasher_.add(place_of(argument.body.node));
    }
    return std::nullopt;
  }

  Hasher& hasher_;
  const Store& store_;
  const Syntax& syntax_;
  Buffer<Listing> entries_;
  std::vector<Buffer<Segment>> segments_;
  Buffer<Argument> arguments_;
  std::uint32_t listed_ = 0;
};

} // namespace

void write_hash(Output& out, const Subject& subject) {
  Hasher hasher;
  hasher.add(subject.scope.size());
  for (const Variable& variable : subject.scope) {
    hasher.add(variable.name);
    hasher.add(subject.syntax.text(variable.kind));
  }
  hasher.add(subject.term.thinning);
  SubtermLister(hasher, subject).list(subject.term.node);
  hasher.finish(out);
}

} // namespace codb
