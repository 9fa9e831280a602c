// Any input must give a result or an InputError. Another exception, a crash or a hang is a finding.
#include "protocols/protocols.hpp"
#include "sim/experiment/scenario/experiment.hpp"
#include "sim/graph/formats/archived.hpp"
#include "sim/graph/formats/streamed_file.hpp"
#include "sim/present/viewer.hpp"
#include "sim/support/files/decode.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/trace/diff.hpp"
#include "sim/trace/wording.hpp"

namespace congest {
namespace {

std::string target;

void read_trace(const std::string& path, const std::string& page) {
  TraceReader trace(path);
  while (const TracedRound* round = trace.next()) {
    for (const TracedMessage& message : round->messages) describe_message(trace, *round, message);
    for (const TracedValue& value : round->values) shown_text(trace, value);
  }
  TraceReader one(path);
  TraceReader other(path);
  first_difference(one, "one", other, "other");
  // Under the sanitizers, laying out some hundreds of nodes would look like a hang.
  if (trace.selected().size() > 40) return;
  TraceReader shown(path);
  present::write_viewer(shown, page, {}, {}, std::vector<bool>(shown.header().kinds.size(), true));
}

/// The stream inside a trace's chunks.
std::string unwrap(const std::string& path) {
  std::string stream;
  for (ChunkReader reader(path); !reader.at_end();) stream += static_cast<char>(reader.byte());
  return stream;
}

void wrap(const std::string& stream, const std::string& path) {
  ChunkWriter writer(path);
  writer.pending().raw(stream);
  writer.flush();
}

const TemporaryFolder& scratch() {
  static const TemporaryFolder folder;
  return folder;
}

std::string saved(std::string_view bytes) {
  std::ofstream(scratch() / "trace", std::ios::binary) << bytes;
  return scratch() / "trace";
}

/// What is streamed must be what the usual reader finds.
void read_in_parts(const std::string& bytes) {
  for (const char* format : {"hmetis", "edgelist"}) {
    // An id of ten digits would take a large set, and the whole of the fuzzer's time.
    const auto is_digit = [](char letter, char /*any*/) { return letter >= '0' && letter <= '9'; };
    if (std::search_n(bytes.begin(), bytes.end(), 7, '0', is_digit) != bytes.end()) return;
    Instance streamed;
    try {
      Part part;
      streamed.graph = keep_part(formats::stream_file(saved(bytes), format).replay, 0, 1, part);
    } catch (const formats::NotPlain&) {
      continue;
    }
    if (format == std::string_view("edgelist")) merge_repeated_edges(streamed);
    try {
      if (read_instance(saved(bytes), {format}).graph == streamed.graph) continue;
    } catch (const InputError& error) {
      throw std::logic_error(cat("a file was streamed that is refused: ", error.what()));
    }
    throw std::logic_error("a file was streamed as another instance");
  }
}

void fuzz(const std::string& bytes) {
  if (target == "trace") return read_trace(saved(bytes), "/dev/null");
  if (target == "archive") return void(formats::instance_text(bytes, "input", "", 1 << 20));
  if (target == "parts") return read_in_parts(bytes);
  const std::string text = to_plain_text(unpack(bytes, "input", 1 << 20), "input");
  if (target == "scenario") {
    static const Registry registry = builtin_protocols();
    // In a folder of its own, so that globs have nothing to walk through.
    if (text.find('/') == std::string::npos)
      Experiment(parse_yaml(text, scratch() / "input"), {}, registry).point(0).seed(1);
  } else if (target == "weights" || target == "inputs") {
    Instance instance = parse_instance("a b\nb c\n", "graph");
    (target == "weights" ? parse_weights : parse_inputs)(instance, text, "input");
  } else {
    const Instance instance = parse_instance(
        text, "input", {.format = target == "detect" ? "" : target, .directed = bytes.size() % 4 == 0});
    try {
      measure(instance);
    } catch (const InputError& error) {
      throw std::logic_error(cat("a reader let through a malformed instance: ", error.what()));
    }
  }
}

}  // namespace
}  // namespace congest

// NOLINTBEGIN(readability-identifier-naming): libFuzzer sets the names
extern "C" std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t room);

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  const std::string program = **argv;
  congest::target = program.substr(program.rfind('_') + 1);
  congest::log::set_quiet(true);
  return 0;
}

/// Checksums would stop nearly every mutation at the door, so most are made inside a trace's chunks.
extern "C" std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t room,
                                               unsigned seed) {
  if (congest::target != "trace" || seed % 16 == 0) return LLVMFuzzerMutate(data, size, room);
  try {
    const std::string path = congest::saved({data, size});
    std::string stream = congest::unwrap(path);
    const std::size_t length = stream.size();
    stream.resize(length + 64);
    stream.resize(LLVMFuzzerMutate(stream.data(), length, stream.size()));
    congest::wrap(stream, path);
    return congest::read_bytes(path, congest::largest_file).copy(data, room);
  } catch (const congest::InputError&) {
    return LLVMFuzzerMutate(data, size, room);
  }
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    congest::fuzz({data, size});
  } catch (const congest::InputError&) {
    return 0;
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)
