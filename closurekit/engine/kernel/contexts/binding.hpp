// A context as Python holds it.
#pragma once

#include "../binding.hpp"
#include "contexts/supports.hpp"

namespace ck {

// Jobs share it, since they may outlive the Python object.
struct SharedIncidence {
  std::shared_ptr<const Incidence> context;
  Supports supports{*context};  // used only under Python's lock
};

}  // namespace ck
