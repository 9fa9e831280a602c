#include "sim/support/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <iostream>
#include <set>

#include "sim/support/fork_safety.hpp"
#include "sim/support/text.hpp"

namespace congest::log {
namespace {

class Console {
 public:
  Console() { logger_.set_pattern("%^%n:%$ %v"); }

  void write(spdlog::level::level_enum level, std::string_view heading, std::string_view body) {
    const auto lock = detail::lock_process_state();
    if (!logger_.should_log(level)) return;
    if (take_) return take_(heading, body);
    const std::string text = cat(heading, ": ", body);
    // A sweep would otherwise repeat one note for every run.
    if (said_.size() > 1000) said_.clear();
    if ((level == spdlog::level::info || level == spdlog::level::warn) && !said_.insert(text).second) return;
    draw("");
    logger_.log(level, spdlog::string_view_t(text));
  }

  void status(std::string_view text) {
    const auto lock = detail::lock_process_state();
    if (!logger_.should_log(spdlog::level::info)) return;
    if (take_) return take_("status", text);
    if (isatty(STDERR_FILENO) != 0) draw(text);
  }

  void redirect(std::function<void(std::string_view, std::string_view)> take) {
    const auto lock = detail::lock_process_state();
    take_ = std::move(take);
  }

  void set_level(spdlog::level::level_enum level) {
    const auto lock = detail::lock_process_state();
    logger_.set_level(level);
  }

 private:
  void draw(std::string_view text) {
    if (!drawn_ && text.empty()) return;
    winsize window{};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1)
      text = text.substr(0, window.ws_col - 1U);
    std::cerr << cat("\r\033[K", text) << std::flush;
    drawn_ = !text.empty();
  }

  spdlog::logger logger_{"congest", std::make_shared<spdlog::sinks::stderr_color_sink_st>()};
  std::function<void(std::string_view, std::string_view)> take_;
  std::set<std::string> said_;
  bool drawn_ = false;
};

Console& console() {
  static Console instance;
  return instance;
}

}  // namespace

void debug(std::string_view text) { console().write(spdlog::level::debug, "debug", text); }
void note(std::string_view text) { console().write(spdlog::level::info, "note", text); }
void warning(std::string_view text) { console().write(spdlog::level::warn, "warning", text); }
void error(std::string_view text) { console().write(spdlog::level::err, "error", text); }
void status(std::string_view text) { console().status(text); }
void redirect(std::function<void(std::string_view, std::string_view)> take) {
  console().redirect(std::move(take));
}
void set_level(Level level) {
  constexpr std::array levels{spdlog::level::err, spdlog::level::info, spdlog::level::debug};
  console().set_level(levels.at(static_cast<std::size_t>(level)));
}
void set_quiet(bool quiet) { set_level(quiet ? Level::quiet : Level::normal); }

}  // namespace congest::log
