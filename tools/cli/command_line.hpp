#pragma once

#include <functional>

#include "sim/experiment/scenario/registry.hpp"

namespace congest {

/// Returns the exit status. `add_protocols` may add to the built-in ones.
int run_command_line(int argc, const char* const* argv,
                     const std::function<void(Registry&)>& add_protocols = {});
/// The same, where `load` adds the protocols of each file that --load names.
int run_command_line(int argc, const char* const* argv, const std::function<void(Registry&)>& add_protocols,
                     const std::function<void(const std::string&, Registry&)>& load);

namespace detail {
/// The same, where `load` gets all files at once.
int run_with_loader(int argc, const char* const* argv, const std::function<void(Registry&)>& add_protocols,
                    const std::function<void(const std::vector<std::string>&, Registry&)>& load);
}  // namespace detail

}  // namespace congest
