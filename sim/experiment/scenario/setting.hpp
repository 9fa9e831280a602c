#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/support/errors.hpp"
#include "sim/support/params.hpp"

namespace congest {

struct Instance;
struct OwnGenerator;

/// A value of a scenario that knows where it was written. Flags and sweeps edit this tree, so all three
/// pass the same checks.
struct Setting {
  enum class Type : u8 { nothing, scalar, list, map };

  Type type = Type::nothing;
  std::string text{};
  std::string place{};   ///< "file:line", or a flag.
  std::string folder{};  ///< What a relative path starts from.
  std::string key{};     ///< Within a map.
  std::vector<Setting> items{};
  std::string as_written{};                         ///< Where `text` is a number that was spelled anew.
  std::shared_ptr<const Instance> instance{};       ///< What a program gives as `network.instance`.
  std::shared_ptr<const OwnGenerator> generator{};  ///< What it gives as a generator's name.

  static Setting scalar(std::string text, std::string place) {
    return {Type::scalar, std::move(text), std::move(place)};
  }

  [[noreturn]] void fail(const std::string& cause) const;
  /// Puts this setting's place before the text of any InputError.
  template <class Action>
  decltype(auto) blame(const Action& action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(error.what());
    }
  }

  const Setting* find(std::string_view name) const;
  /// Fails unless this is a map with no other keys.
  void allow_only(const std::vector<std::string>& keys) const;
  const std::string& word() const;
  std::string as(const Param& param) const;
  /// For a parameter that takes no words.
  Decimal number(const Param& param) const;
  std::string path() const;
  /// The items of a list, or else itself alone.
  std::vector<Setting> listed() const { return type == Type::list ? items : std::vector{*this}; }
  /// On one line, as in YAML's flow style.
  std::string flow() const;

  /// At a dotted path. A scalar on the way, such as `generator: torus`, becomes `{name: torus}`.
  void set(std::string_view dotted, Setting value);
  void erase(std::string_view dotted);
};

/// "rows=3". The flag is the place that errors name.
Setting parse_key_value(const std::string& text, const std::string& flag);
/// "torus", or "torus:rows=3,columns=4".
Setting parse_named_choice(const std::string& text, const std::string& flag);

/// Refuses duplicate keys, a second document, and input that expands past the limits.
Setting parse_yaml(std::string_view text, const std::string& path);

}  // namespace congest
