#pragma once

#include <stdexcept>
#include <string>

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

/// Thrown in a step that cannot go on as the protocol was set up, such as in doubles. The run starts over,
/// once, with Setup::is_second_attempt. Up to there the second attempt must do and show the same.
struct StartOver : ProtocolError {
  using ProtocolError::ProtocolError;
};

/// The text of the exception that is being handled, whatever its type. Running out of memory is nobody's
/// mistake, so std::bad_alloc is thrown on.
std::string exception_text();

}  // namespace congest
