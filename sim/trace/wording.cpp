#include "sim/trace/wording.hpp"

#include <cmath>

#include "sim/model/fields.hpp"
#include "sim/model/message/exact.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

std::string read_value(const FieldInfo& field, BitReader& bits) {
  if (field.type == FieldInfo::Type::real) return exact_number(Real::read(bits));
  if (field.type == FieldInfo::Type::fraction) return Fraction{""}.read(bits).str();
  if (field.type == FieldInfo::Type::signed_integer)
    return cat(Int{"", static_cast<u32>(field.bits)}.read(bits));
  if (field.type == FieldInfo::Type::flag) return bits.take(1) == 0 ? "false" : "true";
  return field.bits <= 64 ? cat(bits.take(static_cast<u32>(field.bits)))
                          : Natural{"", field.bits}.read(bits).str();
}

std::string read_field(const FieldInfo& field, BitReader& bits) {
  if (!field.is_list()) return read_value(field, bits);
  const u64 count = bits.take(bits_for(field.most_items));
  if (field.bits == 0) return counted(count, "empty item");
  std::vector<std::string> items;
  while (items.size() < count) items.push_back(read_value(field, bits));
  return cat('[', join(items, " "), ']');
}

std::string kind_and_fields(const KindInfo& kind, BitReader bits) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : decode_fields(kind, bits)) {
    const bool is_brief = value.size() <= 44 || value[0] == '[';
    parts.push_back(
        cat(name, '=', is_brief ? value : cat(value.substr(0, 12), "...(", value.size(), " digits)")));
  }
  return cat(kind.name, parts.empty() ? "" : cat('(', join(parts), ')'));
}

/// What ends in a guest's bundle is given in brackets after it.
std::vector<std::string> texts_of(const TraceReader& trace, const TracedRound& round,
                                  const TracedMessage& bundle) {
  std::vector<std::string> texts;
  if (trace.header().kinds[bundle.kind].is_guest_bundle())
    texts.push_back(trace.header().kinds[bundle.kind].name);
  for (const TracedMessage& part : round.parts_of(bundle)) {
    const std::string text = kind_and_fields(trace.header().kinds[part.kind], round.bits_of(part));
    if (!part.is_guest_part) {
      texts.push_back(text);
    } else if (texts.back().ends_with(']')) {
      texts.back().insert(texts.back().size() - 1, " + " + text);
    } else {
      texts.back() += cat('[', text, ']');
    }
  }
  return texts;
}

std::string parts_text(const TraceReader& trace, const TracedRound& round, const TracedMessage& bundle) {
  if (bundle.is_repeat) return "a repeat";
  std::vector<std::string> texts = texts_of(trace, round, bundle);
  const KindInfo& kind = trace.header().kinds[bundle.kind];
  if (kind.is_guest_bundle()) return texts[0];
  if (!texts.empty() && bundle.earlier_bits != 0) texts[0].insert(0, "the end of ");
  const u64 own_bits = bundle.bits - (kind.is_numbered_bundle() ? kind.fixed_bits() : 0);
  u64 unfinished = bundle.earlier_bits + own_bits;
  for (const TracedMessage& part : round.parts_of(bundle)) unfinished -= part.is_guest_part ? 0 : part.bits;
  if (unfinished != 0)
    texts.emplace_back(unfinished > own_bits ? "more of a long message" : "the start of a message");
  return join(texts, " + ");
}

}  // namespace

std::vector<std::pair<std::string, std::string>> decode_fields(const KindInfo& kind, BitReader bits) {
  std::vector<std::pair<std::string, std::string>> fields;
  try {
    bits.take(static_cast<u32>(kind.tag.size()));
    for (const FieldInfo& field : kind.fields)
      if (field.bits != 0 || field.type == FieldInfo::Type::fraction || field.is_list())
        fields.emplace_back(field.name, read_field(field, bits));
  } catch (const ProtocolError& error) {
    fields.emplace_back("malformed", error.what());
  }
  return fields;
}

std::string describe_message(const TraceReader& trace, const TracedRound& round,
                             const TracedMessage& message) {
  const KindInfo& kind = trace.header().kinds[message.kind];
  return printable(cat(kind.is_bundle() || kind.is_guest_bundle()
                           ? parts_text(trace, round, message)
                           : kind_and_fields(kind, round.bits_of(message)),
                       ", ", counted(message.bits, "bit"), message.is_lost ? ", lost" : "",
                       message.delay > 1 ? cat(", takes ", message.delay, " rounds") : ""));
}

bool is_of_kinds(const TracedRound& round, const TracedMessage& message, const std::vector<bool>& kinds) {
  return kinds[message.kind] || std::ranges::any_of(round.parts_of(message), [&](const TracedMessage& part) {
           return kinds[part.kind];
         });
}

std::string describe_link(const TraceReader& trace, const TracedMessage& message) {
  return cat(trace.node_name(message.from), " → ", trace.node_name(message.to));
}

std::string bit_string(BitReader bits) {
  std::string text;
  while (bits.left() != 0) text += bits.take(1) == 0 ? '0' : '1';
  return text;
}

double shown_number(const TraceReader& trace, const TracedValue& value) {
  const Column::Type type = trace.columns_of(value.node)[value.column].type;
  if (type == Column::Type::length)
    return value.value / std::pow(10.0, trace.instance().edge_weights.decimals);
  return type == Column::Type::amount || type == Column::Type::fill
             ? trace.instance().in_user_units(value.value)
             : value.value;
}

std::string shown_text(const TraceReader& trace, const TracedValue& value) {
  const auto& [name, type, labels] = trace.columns_of(value.node)[value.column];
  if (type == Column::Type::ports) {
    std::vector<std::string> names;
    for (const NodeId node : trace.marked_by(value)) names.push_back(trace.node_name(node));
    return cat('[', join(names), ']');
  }
  if (std::isinf(value.value)) return value.value > 0 ? "∞" : "-∞";
  if (value.value >= 0 && value.value < static_cast<double>(labels.size()))
    return labels[static_cast<std::size_t>(value.value)];
  return exact_number(shown_number(trace, value));
}

}  // namespace congest
