// The kernel as a Python module: jobs, streams, and the calls that the folders have registered.
#include "binding.hpp"

namespace ck {
namespace {

template <class Bound>
nb::class_<Bound> bind_signal(nb::module_& module, const char* name) {
  return nb::class_<Bound>(module, name)
      .def("pause", [](Bound& self) { self->signal.pause(); })
      .def("stop",
           [](Bound& self) {
             if (self.is_ours()) self->signal.stop();
           })
      .def("hold", [](Bound& self) { self->signal.hold(true); })
      .def("allow", [](Bound& self, std::int64_t steps) { self->signal.allow(steps); })
      .def("spent", [](Bound& self) { return self->signal.spent(); });
}

}  // namespace
}  // namespace ck

NB_MODULE(CK_MODULE, module) {
  using namespace ck;
  claim_thread_storage();
  nb::set_leak_warnings(false);  // a diagram in a cycle may outlive the interpreter, which harms nothing
  module.def("has_avx2", has_avx2);
  bind_signal<PythonJob>(module, "Job")
      .def(
          "wait", [](PythonJob& job, double seconds) { return job->wait(seconds); },
          nb::call_guard<Unlocked>())
      .def("result", [](PythonJob& job) { return job->result()(); });
  bind_signal<Handle<Stream>>(module, "Stream")
      .def("share_done", [](Handle<Stream>& stream) { return stream->share_done(); })
      .def("unfinished",
           [](Handle<Stream>& stream) {
             std::vector<std::tuple<Indices, std::optional<Index>, double>> left;
             for (const Unfinished& part : stream->unfinished())
               left.emplace_back(part.literals, part.reported, part.share);
             return left;
           })
      .def("next", [](Handle<Stream>& stream, double seconds) -> std::optional<nb::bytes> {
        const auto output = [&] {
          Unlocked unlocked;
          return stream->next(seconds);
        }();
        return output ? std::optional(bytes_of(*output)) : std::nullopt;
      });
  for (const Bindings::Bind bind : Bindings::all()) bind(module);
}
