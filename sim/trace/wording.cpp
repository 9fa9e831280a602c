#include "sim/trace/wording.hpp"

#include "sim/model/exact.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

std::string read_field(const FieldInfo& field, BitReader& bits) {
  if (field.type == FieldInfo::Type::real) return exact_number(Real::read(bits));
  if (field.type == FieldInfo::Type::fraction) return Fraction{""}.read(bits).str();
  return field.bits <= 64 ? cat(bits.take(static_cast<u32>(field.bits)))
                          : Natural{"", field.bits}.read(bits).str();
}

}  // namespace

std::vector<std::pair<std::string, std::string>> decode_fields(const KindInfo& kind, BitReader bits) {
  std::vector<std::pair<std::string, std::string>> fields;
  try {
    bits.take(static_cast<u32>(kind.tag.size()));
    for (const FieldInfo& field : kind.fields)
      if (field.bits != 0 || field.type == FieldInfo::Type::fraction)
        fields.emplace_back(field.name, read_field(field, bits));
  } catch (const ProtocolError& error) {
    fields.emplace_back("malformed", error.what());
  }
  return fields;
}

std::string describe_message(const TraceReader& trace, const TracedRound& round,
                             const TracedMessage& message) {
  const KindInfo& kind = trace.header().kinds[message.kind];
  std::vector<std::string> parts;
  for (const auto& [name, value] : decode_fields(kind, round.bits_of(message)))
    parts.push_back(cat(
        name, '=', value.size() <= 44 ? value : cat(value.substr(0, 12), "...(", value.size(), " digits)")));
  return printable(
      cat(kind.name, parts.empty() ? "" : cat('(', join(parts), ')'), ", ", counted(message.bits, "bit")));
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
  return type == Column::Type::amount || type == Column::Type::fill
             ? trace.instance().in_user_units(value.value)
             : value.value;
}

std::string shown_text(const TraceReader& trace, const TracedValue& value) {
  const std::vector<std::string>& labels = trace.columns_of(value.node)[value.column].labels;
  if (value.value >= 0 && value.value < static_cast<double>(labels.size()))
    return labels[static_cast<std::size_t>(value.value)];
  return exact_number(shown_number(trace, value));
}

}  // namespace congest
