#pragma once

namespace congest {

/// From now on the first SIGINT or SIGTERM only asks the work to stop, so that files can be closed whole.
void catch_interrupts();
bool interrupted();
/// Asks the work to stop, as such a signal does. Any thread may call it.
void request_interrupt();
/// Forgets an interrupt, so that the next run works. If signals were being caught, the next one is too.
void reset_interrupt();

}  // namespace congest
