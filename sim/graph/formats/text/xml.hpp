#pragma once

#include <exception>
#include <optional>

#include "sim/graph/formats/text/source.hpp"

struct XML_ParserStruct;

namespace congest::formats {

/// XML as events, on Expat. Names come without their namespace. What would draw on another file is refused.
class XmlReader {
 public:
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;
  virtual ~XmlReader();

 protected:
  XmlReader(const Source& source, const char* root);

  void parse();
  virtual void open(std::string_view name) = 0;
  virtual void close(std::string_view name) = 0;
  virtual void add_text(std::string_view text) = 0;

  /// Of the element that is being opened.
  std::optional<std::string> attribute(std::string_view name) const;
  std::string required(std::string_view element, std::string_view name) const;
  std::size_t offset() const;
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset(), cause); }

  const Source& source_;

 private:
  /// An exception must not pass through Expat, which is C.
  template <class Action>
  static void guarded(void* reader, const Action& action);
  void enter(std::string_view qualified, const char** attributes);

  const char* root_;
  XML_ParserStruct* parser_;
  std::size_t start_ = 0;
  u32 depth_ = 0;
  std::exception_ptr error_;
  const char** attributes_ = nullptr;
};

}  // namespace congest::formats
