// Awaiting a wait yields it to the node's driver, which leaves the result in it and resumes the coroutine.
#include "tools/python/native/node.hpp"

namespace congest::python {
namespace {

PySendResult advance(PyObject* self, PyObject* /*sent*/, PyObject** result) {
  using Stage = PythonWait::Stage;
  PythonWait& wait = *nb::inst_ptr<PythonWait>(self);
  try {
    wait.node->now();
    if (wait.stage == Stage::made) {
      wait.stage = Stage::yielded;
      wait.node->has_unawaited = false;
      *result = Py_NewRef(self);
      return PYGEN_NEXT;
    }
    if (std::exchange(wait.stage, Stage::done) == Stage::done || (!wait.result && !wait.failure))
      throw ProtocolError("a wait can be awaited only once");
    if (wait.failure) std::rethrow_exception(std::exchange(wait.failure, nullptr));
    *result = wait.result.release().ptr();
    return PYGEN_RETURN;
  } catch (...) {
    raise_in_python();
    *result = nullptr;
    return PYGEN_ERROR;
  }
}

/// The slower way, which the interpreter takes under a debugger, and always in some versions.
PyObject* advance_as_iterator(PyObject* self) {
  PyObject* result = nullptr;
  if (advance(self, nullptr, &result) != PYGEN_RETURN) return result;
  const nb::object value = nb::steal(result);
  if (const nb::object stop = nb::steal(PyObject_CallOneArg(PyExc_StopIteration, value.ptr())))
    PyErr_SetObject(PyExc_StopIteration, stop.ptr());
  return nullptr;
}

}  // namespace

void require_awaited(const PythonNode& node) {
  if (node.has_unawaited)
    throw ProtocolError("a wait or a block was made but never awaited; write await before it");
}

nb::object offer(PythonWait wait) {
  wait.node->now();
  require_awaited(*wait.node.operator->());
  wait.node->has_unawaited = true;
  return nb::cast(std::move(wait));
}

void bind_waits(nb::module_& module) {
  static const std::array<PyType_Slot, 5> slots{
      {{Py_am_await, reinterpret_cast<void*>(PyObject_SelfIter)},
       {Py_tp_iter, reinterpret_cast<void*>(PyObject_SelfIter)},
       {Py_am_send, reinterpret_cast<void*>(advance)},
       {Py_tp_iternext, reinterpret_cast<void*>(advance_as_iterator)},
       {0, nullptr}}};
  nb::class_<PythonWait>(module, "Wait", nb::type_slots(slots.data()), "Does nothing until it is awaited.");
}

}  // namespace congest::python
