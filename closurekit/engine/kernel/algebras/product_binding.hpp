// Cayley tables are too large to copy, so the kernel borrows them.
#pragma once

#include "algebras/product.hpp"
#include "binding.hpp"

namespace ck {

// It holds the buffer of an array of 32-bit numbers, so Python can neither free nor move the cells. Whatever
// uses its product must keep it alive, by nb::keep_alive.
class BorrowedProduct {
 public:
  BorrowedProduct(Index order, nb::handle cells) : order_(order) {
    if (PyObject_GetBuffer(cells.ptr(), &view_, PyBUF_SIMPLE)) throw nb::python_error();
    if (std::size_t(view_.len) != sizeof(Index) * order * order) {
      PyBuffer_Release(&view_);
      throw std::invalid_argument("the Cayley table is not square");
    }
  }
  BorrowedProduct(const BorrowedProduct&) = delete;
  ~BorrowedProduct() { PyBuffer_Release(&view_); }

  Product product() const { return {order_, static_cast<const Index*>(view_.buf)}; }

 private:
  Index order_;
  Py_buffer view_;
};

}  // namespace ck
