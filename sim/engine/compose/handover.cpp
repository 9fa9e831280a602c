#include "sim/engine/compose/handover.hpp"

#include <cmath>

#include "sim/engine/check/judge.hpp"
#include "sim/engine/step/local_inputs.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {
namespace {

constexpr u32 longest_marker = 16;

void ignore_part(KindId /*kind*/, BitReader /*from*/, u64 /*bits*/) {}

std::optional<Splitter> splitter_for(const std::vector<KindInfo>& kinds) {
  if (kinds.empty() || !kinds.back().is_bundle()) return {};
  return Splitter(kinds, static_cast<KindId>(kinds.size() - 1));
}

u64 word_for(const InputRequest& request, const OutputValues::Item& item) {
  const double number = item.number();
  if (request.type == InputRequest::Type::real) return std::bit_cast<u64>(number);
  const bool is_port = request.type == InputRequest::Type::port;
  const u64 most = is_port ? no_port : request.most;
  if (number < 0 && number == std::floor(number) && number >= static_cast<double>(request.least) &&
      number > -0x1p53)
    return static_cast<u64>(static_cast<i64>(number));
  if (const u64 whole = item.whole().value_or(most); whole <= most) return whole;
  throw ProtocolError(
      cat("the output ", quote(request.name), " is ", item.text(), ", but the input takes at most ", most));
}

}  // namespace

DoneMarker::DoneMarker(Setup& setup, const std::string& first, const std::string& second)
    : earlier_kinds_(Builder(setup).plan().kinds),
      splitter_(splitter_for(earlier_kinds_)),
      kind_(declare(setup)) {
  const std::string mix_up =
      cat(", so that link is out of step, and mail of ", second, " may have gone to ", first);
  std::vector<VitalKind>& vital = Builder(setup).plan().vital_kinds;
  vital.push_back({kind_.id(), "a DONE was lost" + mix_up});
  if (splitter_)
    vital.push_back(
        {static_cast<KindId>(earlier_kinds_.size() - 1),
         cat("a piece of the queued mail of ", first, " was lost, which can hide a DONE or pass for one")});
}

Signal DoneMarker::declare(Setup& setup) const {
  for (u32 length = 1; length <= longest_marker; ++length) {
    for (u32 pattern = 0; pattern < 1U << length; ++pattern) {
      std::string text;
      for (u32 bit = 0; bit < length; ++bit) text += (pattern >> bit & 1) == 0 ? '0' : '1';
      if (!could_be_sent(text, setup.budget())) return setup.signal("DONE", text);
    }
  }
  throw Unfit(
      "cannot be followed by a program: it uses every short string of bits, so none can say that it is done");
}

bool DoneMarker::could_be_sent(const std::string& text, u64 budget) const {
  BitWriter bits;
  put_tag(bits, text);
  if (!splitter_)
    return std::ranges::any_of(
        earlier_kinds_, [&](const KindInfo& kind) { return length_as(kind, bits.reader()) == bits.size(); });
  // A queue cuts a message only where the link is full.
  BitReader unfinished = bits.reader();
  splitter_->split(unfinished, ignore_part);
  return unfinished.left() == 0 || bits.size() >= budget;
}

bool DoneMarker::is(BitReader bits, u32 end, UnfinishedMessages& unfinished) const {
  if (kind_.matches(bits) && unfinished.bits_at(end) == 0) return true;
  if (splitter_) unfinished.add(*splitter_, end, bits, ignore_part);
  return false;
}

OutputsToInputs::OutputsToInputs(const Description& description, const Program& first, Plan& plan,
                                 std::size_t first_input) {
  const OutputTable named = named_outputs(description, first);
  for (u32 side = 0; side < 2; ++side) {
    OutputTable own;
    first.tabulate_block(Lane(), side, 0, own);
    // The clients' columns come last, unless they are the servers' too.
    const std::size_t offset = side == 0 ? 0 : named.columns.size() - own.columns.size();
    for (std::size_t column = 0; column < own.columns.size(); ++column) {
      const OutputColumn& meaning = named.columns[offset + column];
      for (std::size_t slot = first_input; slot < plan.inputs.size(); ++slot) {
        if (plan.inputs[slot].name != meaning.name) continue;
        plan.inputs[slot].is_earlier_output = true;
        by_side_.at(side).push_back({plan.inputs[slot], static_cast<u32>(slot), column, meaning});
      }
    }
  }
}

void OutputsToInputs::pass_on(const Program& first, Lane& lane, u32 side, u64 nodes) const {
  if (nodes == 0 || by_side_.at(side).empty()) return;
  for_each_bit(nodes, [&](u32 node) {
    lane.current = node;
    OutputTable table;
    first.tabulate_block(lane, side, u64{1} << node, table);
    for (const Wanted& wanted : by_side_.at(side)) {
      OutputValues& column = table.columns[wanted.column];
      static_cast<OutputColumn&>(column) = wanted.meaning;
      lane.inputs->hand_over(wanted.slot, lane.position_of(node), word_for(wanted.request, column[0]));
    }
  });
}

}  // namespace congest::detail
