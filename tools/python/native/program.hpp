#pragma once

#include "sim/experiment/scenario/registry.hpp"
#include "tools/python/native/interpreter.hpp"

namespace congest::python {

/// For a congest._binding.Binding.
std::unique_ptr<Program> make_program(const Description& description, const SharedObject& binding,
                                      Setup& setup);

/// Adds the protocol of each such binding.
void add_protocols(Registry& registry, nb::handle bindings);
/// The built-in protocols, and those.
Registry registry_with(nb::handle bindings);

/// Of a congest.Protocol. Throws InputError for what the library does not know.
Description description_of(nb::handle protocol);

/// Of a binding, or of the name of a built-in protocol.
ProtocolEntry entry_of(nb::handle given);

}  // namespace congest::python
