// The fields of a kind that Python declares. They are encoded by those of C++.
#pragma once

#include <compare>

#include "sim/model/message/message.hpp"
#include "tools/python/native/interpreter.hpp"

namespace congest::python {

/// What a message says: its only field's value, a tuple if it has several, or None. Pipelines sort these.
struct Contents {
  nb::object object = nb::none();

  bool operator==(const Contents& other) const { return object.equal(other.object); }
  std::weak_ordering operator<=>(const Contents& other) const {
    if (object < other.object) return std::weak_ordering::less;
    return other.object < object ? std::weak_ordering::greater : std::weak_ordering::equivalent;
  }
};

/// To a Message, all fields as one.
struct AllFields {
  using Value = Contents;
  std::vector<FieldInfo> fields;

  void write(BitWriter& out, const Contents& contents) const;
  Contents read(BitReader& in) const;
};

using PythonKind = Message<AllFields>;

/// From (name, type, bits, most items).
FieldInfo field_from(nb::handle declared);

}  // namespace congest::python
