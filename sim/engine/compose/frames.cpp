#include "sim/engine/compose/frames.hpp"

namespace congest::detail {
namespace {

constexpr std::array signal_names{"MARK", "HALT", "LAST"};

std::vector<KindInfo> with_bundle(std::vector<KindInfo> kinds) {
  kinds.push_back(bundle_of(kinds.size()));
  return kinds;
}

}  // namespace

std::vector<KindInfo> Frames::kinds_for(const std::vector<KindInfo>& of_guest) {
  std::vector<KindInfo> kinds;
  for (const KindInfo& kind : of_guest) {
    kinds.push_back({kind.is_bundle() ? "QUEUED" : kind.name, "", kind.fields, kind.tag});
    // The tags within a guest's guest are not kept, so a trace does not open its bundles.
    if (kind.is_guest_bundle()) kinds.back().fields.back().most_items = 0;
    if (kind.is_bundle()) kinds.back().fields.back().type = FieldInfo::Type::guest_parts;
  }
  for (const char* name : signal_names) kinds.push_back({name, "", {}});
  return kinds;
}

Frames::Frames(std::vector<KindInfo> tagged)
    : mark_(static_cast<KindId>(tagged.size() - signal_names.size())),
      kinds_(with_bundle(std::move(tagged))),
      splitter_(kinds_, static_cast<KindId>(kinds_.size() - 1)) {}

void Frames::write(BitWriter& out, KindId signal) const {
  out.clear();
  put_tag(out, kinds_[signal].tag);
}

void Frames::write(BitWriter& out, KindId kind, BitReader message) const {
  write(out, kind);
  message.skip(kinds_[kind].guest_tag.size());
  if (kinds_[kind].is_guest_bundle()) put_length(out, message.left());
  out.append(message, message.left());
}

std::optional<Frames::Found> Frames::first_in(BitReader stream) const {
  auto found = splitter_.first_in(stream);
  const u64 start = found && found->kind == last() ? found->bits : 0;
  if (start != 0) {
    stream.skip(start);
    found = splitter_.first_in(stream);
  }
  if (!found) return {};
  return Found{found->kind, start, start + found->bits, start != 0 || found->kind == halt()};
}

void Frames::read(BitReader stream, const Found& frame, BitWriter& out) const {
  const KindInfo& kind = kinds_[frame.kind];
  const u64 beyond = stream.left() - frame.end;
  stream.skip(frame.start + kind.tag.size());
  if (kind.is_guest_bundle()) take_length(stream);
  out.clear();
  put_tag(out, kind.guest_tag);
  out.append(stream, stream.left() - beyond);
}

}  // namespace congest::detail
