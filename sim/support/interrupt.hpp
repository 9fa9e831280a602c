#pragma once

namespace congest {

/// From now on the first SIGINT or SIGTERM only asks the work to stop, so that files can be closed whole.
void catch_interrupts();
bool interrupted();

}  // namespace congest
