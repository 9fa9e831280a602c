#pragma once

#include <iosfwd>

#include "sim/graph/formats/text/source.hpp"

namespace congest {

struct Format {
  std::string name;
  std::string summary;
  std::vector<std::string> extensions;
  formats::Draft (*read)(const formats::Source&);
  void (*write)(std::ostream&, const Instance&);  ///< Null if the format is only read.
};

const std::vector<Format>& all_formats();
const Format& format_named(std::string_view name);
/// The formats that go by the path's extension, with that of a compressor left aside.
std::vector<const Format*> formats_for_path(std::string_view path);

/// Reads a file, or standard input for "-". What was merged, dropped or forced is logged.
Instance read_instance(const std::string& path, const ReadOptions& options = {});
/// The same for plain text in memory.
Instance parse_instance(std::string_view text, const std::string& path, const ReadOptions& options = {});

/// Drops loops, takes each edge as two arcs, or turns a graph into its closed neighbourhoods, as the options
/// say.
void pose(Instance& instance, const ReadOptions& options);
/// Says what becomes of that many loops.
void note_loops(const std::string& name, u64 loops, const ReadOptions& options);

/// One weight per line in the order of the vertices, or lines of a vertex's name and its weight.
void parse_weights(Instance& instance, std::string_view text, const std::string& path);

/// A table with a column `node` and named others, or JSON Lines of the same.
void parse_inputs(Instance& instance, std::string_view text, const std::string& path);

/// With an empty format, the extension decides.
void write_instance(const Instance& instance, const std::string& path, const std::string& format);

}  // namespace congest
