#include "sim/graph/formats/text/xml.hpp"

#include <expat.h>

#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

std::string_view local_name(std::string_view qualified) { return qualified.substr(qualified.rfind(' ') + 1); }

}  // namespace

template <class Action>
void XmlReader::guarded(void* reader, const Action& action) {
  auto& self = *static_cast<XmlReader*>(reader);
  try {
    if (!self.error_) action(self);
  } catch (...) {
    self.error_ = std::current_exception();
    XML_StopParser(self.parser_, XML_FALSE);
  }
}

XmlReader::XmlReader(const Source& source, const char* root)
    : source_(source), root_(root), parser_(XML_ParserCreateNS("UTF-8", ' ')) {
  if (parser_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser_, this);
  XML_SetStartElementHandler(parser_, [](void* reader, const char* name, const char** attributes) {
    guarded(reader, [&](XmlReader& self) { self.enter(name, attributes); });
  });
  XML_SetEndElementHandler(parser_, [](void* reader, const char* name) {
    guarded(reader, [&](XmlReader& self) {
      --self.depth_;
      self.close(local_name(name));
    });
  });
  XML_SetCharacterDataHandler(parser_, [](void* reader, const char* text, int length) {
    guarded(reader, [&](XmlReader& self) { self.add_text({text, static_cast<std::size_t>(length)}); });
  });
  XML_SetExternalEntityRefHandler(
      parser_, [](XML_Parser parser, const char*, const char*, const char* file, const char*) {
        guarded(XML_GetUserData(parser), [&](XmlReader& self) {
          self.fail(cat("an external entity stands for ", quote(file),
                        ", which is not read; put its text in its place"));
        });
        return 0;
      });
  XML_SetSkippedEntityHandler(parser_, [](void* reader, const char* name, int) {
    guarded(reader, [&](XmlReader& self) {
      self.fail(cat("the entity ", quote(name), " is not defined in this file"));
    });
  });
}

XmlReader::~XmlReader() { XML_ParserFree(parser_); }

void XmlReader::parse() {
  start_ = std::min(source_.text.size(), source_.text.find_first_not_of(" \t\n"));
  std::string_view rest = source_.text.substr(start_);
  do {
    const std::string_view piece = rest.substr(0, 1 << 24);
    rest.remove_prefix(piece.size());
    const auto status =
        XML_Parse(parser_, piece.data(), static_cast<int>(piece.size()), rest.empty() ? 1 : 0);
    if (error_) std::rethrow_exception(error_);
    if (status != XML_STATUS_OK) fail(cat("bad XML: ", XML_ErrorString(XML_GetErrorCode(parser_))));
  } while (!rest.empty());
}

void XmlReader::enter(std::string_view qualified, const char** attributes) {
  const std::string_view name = local_name(qualified);
  if (depth_ == 0 && name != root_) fail(cat("the root element is ", quote(name), " and not ", root_));
  if (depth_++ == deepest_nesting)
    fail(cat("elements are nested deeper than the limit of ", deepest_nesting));
  if (qualified.ends_with("/XInclude include"))
    fail("an <include> stands for another file, which is not read");
  attributes_ = attributes;
  open(name);
}

std::optional<std::string> XmlReader::attribute(std::string_view name) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2)
    if (name == pair[0]) return pair[1];
  return {};
}

std::string XmlReader::required(std::string_view element, std::string_view name) const {
  if (auto value = attribute(name)) return std::move(*value);
  fail(cat('<', element, "> lacks the attribute ", name));
}

std::size_t XmlReader::offset() const {
  return start_ + static_cast<std::size_t>(std::max<XML_Index>(0, XML_GetCurrentByteIndex(parser_)));
}

}  // namespace congest::formats
