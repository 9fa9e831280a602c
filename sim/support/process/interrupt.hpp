#pragma once

namespace congest {

/// From now on the first SIGINT or SIGTERM only asks the work to stop, so that files can be closed whole.
void catch_interrupts();
bool interrupted();
/// Asks the work to stop, as such a signal does. Any thread may call it.
void request_interrupt();
/// Forgets an interrupt, so that the next run works. If signals were being caught, the next one is too.
void reset_interrupt();

/// From now on a signal that ends the process first removes the unfinished outputs.
void remove_drafts_on_signals();

namespace detail {
/// The text must stay where it is until it is forgotten.
void note_draft(const char* path);
void forget_draft(const char* path);
}  // namespace detail

}  // namespace congest
