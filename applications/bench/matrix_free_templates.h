#ifndef dogip_applications_bench_matrix_free_templates_h
#define dogip_applications_bench_matrix_free_templates_h

// The MatrixFree headers for the methods with which DoGIP is compared. In the module of the
// method matrixfree-simd, each file that includes this takes gigabytes to compile. The module
// therefore compiles it once for each dimension, which DOGIP_WIDE_PEER gives.

#include <deal.II/matrix_free/fe_evaluation.h>
#include <deal.II/matrix_free/matrix_free.h>

#ifdef DOGIP_WIDE_PEER
// The installed library lacks these templates at this width. Its tensor-product kernels take long
// to compile, and simplices do not use them.
#  define FE_EVAL_FACTORY_DEGREE_MAX 1
// clang-format off
#include <deal.II/matrix_free/evaluation_template_face_factory.templates.h>
// deal.II 9.4 gives the header above the include guard of the one below.
#undef dealii_matrix_free_evaluation_template_factory_templates_h
#include <deal.II/matrix_free/evaluation_template_factory.templates.h>
// clang-format on

#  include <deal.II/matrix_free/dof_info.templates.h>
#  include <deal.II/matrix_free/evaluation_template_factory_hanging_nodes.templates.h>
#  include <deal.II/matrix_free/mapping_info.templates.h>
#  include <deal.II/matrix_free/mapping_info_storage.templates.h>
#  include <deal.II/matrix_free/matrix_free.templates.h>
#  include <deal.II/matrix_free/shape_info.templates.h>
/** Instantiate a function template for the dimensions of this translation unit. */
#  define DOGIP_INSTANTIATE_PEER(name)                                                             \
    template decltype(name<DOGIP_WIDE_PEER>) name<DOGIP_WIDE_PEER>
#else
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a template.
#  define DOGIP_INSTANTIATE_PEER(name)                                                             \
    template decltype(name<2>) name<2>;                                                            \
    template decltype(name<3>) name<3>
// NOLINTEND(bugprone-macro-parentheses)
#endif

#endif
