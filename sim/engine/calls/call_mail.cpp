#include "sim/engine/calls/call_mail.hpp"

#include "sim/engine/compose/frames.hpp"

namespace congest::detail {

std::vector<KindInfo> kinds_of_call(const Caller& caller, const Callee& callee) {
  using enum FieldInfo::Type;
  std::vector<KindInfo> kinds = Frames::kinds_for(callee.plan().kinds);
  kinds.push_back({"CALL", "", {}});
  if (callee.on() != VirtualGraph::graph) kinds.back().fields.push_back({"id", id, caller.id_bits});
  kinds.push_back({"SKIP", "", {}});
  if (callee.on() == VirtualGraph::graph || callee.on() == VirtualGraph::incidence) return kinds;
  kinds.push_back({"TO", "", {{"channel", integer, bits_for(2 * u64{caller.shape.max_degree})}}});
  kinds.push_back({"LISTED", "", {{"id", id, callee.id_bits()}}});
  kinds.push_back({"END", "", {}});
  if (callee.on() == VirtualGraph::line_graph) kinds.push_back({"OUTPUT", "", {{"number", fraction}}});
  return kinds;
}

void write_with_number(BitWriter& out, const KindInfo& kind, u64 number) {
  out.clear();
  put_tag(out, kind.tag);
  if (kind.fields.empty()) return;
  if (!kind.varies()) return out.put(number, static_cast<u32>(kind.fields[0].bits));
  for (const u64 part : {number, u64{1}}) {
    put_length(out, bits_for(part));
    out.put(part, bits_for(part));
  }
}

u64 read_number(BitReader in, const KindInfo& kind) {
  if (kind.fields.empty()) return 0;
  in.skip(kind.tag.size());
  return in.take(
      static_cast<u32>(std::min<u64>(64, kind.varies() ? take_length(in).value_or(0) : kind.fields[0].bits)));
}

std::optional<CallMail::Front> CallMail::front(u32 end, const Splitter& splitter) {
  for (; queues_.size(end) != 0; --unwanted_[end]) {
    const Splitter::Found found = splitter.first_in(queues_.front(end)).value();
    if (end >= unwanted_.size() || unwanted_[end] == 0)
      return Front{found.kind, queues_.front(end), found.bits};
    queues_.pop(end, found.bits);
  }
  return {};
}

void CallMail::pass_over_next(u32 end) {
  if (end >= unwanted_.size()) unwanted_.resize(std::size_t{end} + 1);
  ++unwanted_[end];
}

void CallMail::forget(u32 end) {
  queues_.clear(end);
  if (end < unwanted_.size()) unwanted_[end] = 0;
}

}  // namespace congest::detail
