#pragma once

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

/// Of the object that the text is, up to the first of the final ones. It need not be well-formed.
std::vector<std::string_view> outermost_keys(std::string_view text,
                                             std::initializer_list<std::string_view> final_keys);

/// JSON as events, which keeps the digits of a decimal weight, and the line of each fault. NaN and Infinity,
/// which Python writes, are reals.
class JsonReader {
 public:
  JsonReader(const JsonReader&) = delete;
  JsonReader& operator=(const JsonReader&) = delete;
  virtual ~JsonReader() = default;

 protected:
  enum class Type : u8 { object, array, string, integer, real, other };

  explicit JsonReader(const Source& source) : source_(source) {}

  void parse();
  /// Also for an object or array, before what is in it.
  virtual void value(Type type, const std::string& text) = 0;
  /// While `keys_` still has its level.
  virtual void end(Type type) = 0;

  std::size_t offset() const { return offset_; }
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset_, cause); }
  void demand(bool holds, const char* expected, const std::string& text) const;

  const Source& source_;
  std::vector<std::string> keys_;      ///< The latest key of each open value; empty in an array.
  std::vector<std::string> sections_;  ///< The keys of the outermost object so far.

 private:
  class Events;
  std::size_t offset_ = 0;
};

}  // namespace congest::formats
