// What the makers of diagrams need to offer them to Python.
#pragma once

#include "../binding.hpp"
#include "diagram/diagram.hpp"

namespace ck {

// Jobs share a diagram with Python, since they may outlive its object.
struct SharedDiagram {
  explicit SharedDiagram(Diagram made) {
    made.release_spare_room();
    diagram = std::make_shared<const Diagram>(std::move(made));
  }
  std::shared_ptr<const Diagram> diagram;
};

template <class Make>
PythonJob job_of_diagram(std::size_t depth, Make make) {
  const auto shared = [make = std::move(make)](const Signal& signal) { return SharedDiagram(make(signal)); };
  return attempt(depth, shared, std::identity());
}

}  // namespace ck
