#include "tools/python/native/fields.hpp"

#include "sim/model/fields.hpp"
#include "sim/model/message/exact.hpp"
#include "sim/support/text.hpp"

namespace congest::python {
namespace {

using FieldType = FieldInfo::Type;

[[noreturn]] void refuse_value(const FieldInfo& field, nb::handle value, std::string_view wanted) {
  throw detail::BadValue(cat("a value that is no ", wanted, " cannot go in the field '", field.name, "'"),
                         printable(text_of(nb::repr(value)).substr(0, 60)));
}

/// Takes 3.0, as the fields of C++ do.
nb::object as_integer(const FieldInfo& field, nb::handle value) {
  if (PyLong_Check(value.ptr())) return nb::borrow(value);
  if (PyNumber_Check(value.ptr()) != 0) {
    if (nb::object whole = nb::steal(PyNumber_Long(value.ptr())); whole && whole.equal(value)) return whole;
    PyErr_Clear();
  }
  refuse_value(field, value, "whole number");
}

BigInt big_from(nb::handle integer) {
  return BigInt(text_of(owned(PyNumber_ToBase(integer.ptr(), 16))).substr(integer < nb::int_(0) ? 1 : 0)) *
         (integer < nb::int_(0) ? -1 : 1);
}

nb::object object_from(const BigInt& natural) {
  return owned(PyLong_FromString(natural.str(0, std::ios::hex).c_str(), nullptr, 16));
}

void write_integer(BitWriter& out, const FieldInfo& field, nb::handle value) {
  const nb::object integer = as_integer(field, value);
  const char* const name = field.name.c_str();
  int overflow = 0;
  const i64 small = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
  if (field.type == FieldType::signed_integer) {
    if (overflow != 0) refuse_value(field, value, "signed integer of 64 bits");
    return detail::write_field(out, Int{name, static_cast<u32>(field.bits)}, small);
  }
  if (overflow != 0 || field.bits > 64) return Natural{name, field.bits}.write(out, big_from(integer));
  detail::write_field(out, Uint{name, static_cast<u32>(field.bits)}, small);
}

void write_item(BitWriter& out, const FieldInfo& field, nb::handle value) {
  if (field.type == FieldType::real) {
    const double real = PyFloat_AsDouble(value.ptr());
    if (real == -1 && PyErr_Occurred() != nullptr) {
      PyErr_Clear();
      refuse_value(field, value, "float");
    }
    return Real::write(out, real);
  }
  if (field.type != FieldType::fraction) return write_integer(out, field, value);
  if (!nb::hasattr(value, "denominator")) refuse_value(field, value, "Fraction or int");
  Fraction{field.name.c_str()}.write(
      out, fraction(big_from(value.attr("numerator")), big_from(value.attr("denominator"))));
}

nb::object read_item(BitReader& in, const FieldInfo& field) {
  const auto width = static_cast<u32>(field.bits);
  switch (field.type) {
    case FieldType::real: return nb::float_(Real::read(in));
    case FieldType::flag: return nb::bool_(in.take(1) != 0);
    case FieldType::signed_integer: return nb::int_(Int{"", width}.read(in));
    case FieldType::fraction: {
      const Rational value = Fraction{""}.read(in);
      return nb::module_::import_("fractions")
          .attr("Fraction")(object_from(numerator(value)), object_from(denominator(value)));
    }
    default:
      return field.bits > 64 ? object_from(Natural{"", field.bits}.read(in))
                             : owned(PyLong_FromUnsignedLongLong(in.take(width)));
  }
}

/// What List takes for the field of its items.
struct ListItem {
  using Value = nb::object;
  const FieldInfo& field;
  const char* name = field.name.c_str();

  void write(BitWriter& out, const nb::object& value) const { write_item(out, field, value); }
  nb::object read(BitReader& in) const { return read_item(in, field); }
};

void write_one(BitWriter& out, const FieldInfo& field, nb::handle value) {
  if (!field.is_list()) return write_item(out, field, value);
  if (!nb::isinstance<nb::iterable>(value)) refuse_value(field, value, "list");
  std::vector<nb::object> items;
  for (const nb::handle item : value) {
    items.push_back(nb::borrow(item));
    if (items.size() > field.most_items && !nb::hasattr(value, "__len__")) break;
  }
  List(ListItem{field}, field.most_items).write(out, items);
}

nb::object read_one(BitReader& in, const FieldInfo& field) {
  return field.is_list() ? nb::cast(List(ListItem{field}, field.most_items).read(in)) : read_item(in, field);
}

}  // namespace

void AllFields::write(BitWriter& out, const Contents& contents) const {
  if (fields.size() == 1) return write_one(out, fields[0], contents.object);
  if (fields.empty() && contents.object.is_none()) return;
  if (!nb::isinstance<nb::tuple>(contents.object) || nb::len(contents.object) != fields.size())
    throw detail::BadValue(
        cat("a tuple of ", counted(fields.size(), "value"), " must be given for the fields"),
        printable(text_of(nb::repr(contents.object)).substr(0, 60)));
  const auto values = nb::borrow<nb::tuple>(contents.object);
  for (std::size_t index = 0; index < fields.size(); ++index) write_one(out, fields[index], values[index]);
}

Contents AllFields::read(BitReader& in) const {
  if (fields.empty()) return {};
  if (fields.size() == 1) return {read_one(in, fields[0])};
  nb::object values = owned(PyTuple_New(static_cast<Py_ssize_t>(fields.size())));
  Py_ssize_t index = 0;
  for (const FieldInfo& field : fields)
    PyTuple_SetItem(values.ptr(), index++, read_one(in, field).release().ptr());
  return {std::move(values)};
}

FieldInfo field_from(nb::handle declared) {
  const auto [name, type, bits, most] =
      nb::cast<std::tuple<std::string, std::string, u32, std::optional<u64>>>(declared);
  const FieldInfo item = type == "Int"        ? Int{name.c_str(), bits}.info()
                         : type == "Real"     ? Real{name.c_str()}.info()
                         : type == "Flag"     ? Flag(name.c_str()).info()
                         : type == "Rational" ? Fraction{name.c_str()}.info()
                         : type == "Id"       ? FieldInfo{name, FieldType::id, bits}
                                              : Natural{name.c_str(), bits}.info();
  return most ? detail::list_info(item, *most) : item;
}

}  // namespace congest::python
