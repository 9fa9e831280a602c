#pragma once

#include <stdexcept>

namespace congest {

/// Bad usage or input: exit status 2. The text names the file, the place and the cause.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The system refused to read or write a file.
struct FileError : InputError {
  using InputError::InputError;
};

/// The protocol cannot run on this instance.
struct Unfit : InputError {
  using InputError::InputError;
};

/// A protocol broke a rule of the model.
struct ProtocolError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace congest
