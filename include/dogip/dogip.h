#ifndef dogip_dogip_h
#define dogip_dogip_h

// All of DoGIP's public interface.

#include <dogip/base/memory.h>
#include <dogip/drivers/accuracy.h>
#include <dogip/drivers/load_cases.h>
#include <dogip/drivers/steady.h>
#include <dogip/drivers/transient.h>
#include <dogip/fe/boundary_values.h>
#include <dogip/fe/fe_simplex_lagrange.h>
#include <dogip/fe/periodicity.h>
#include <dogip/fe/quadrature.h>
#include <dogip/homogenization/homogenization.h>
#include <dogip/io/image/image_file.h>
#include <dogip/io/text_file.h>
#include <dogip/kernels/simd.h>
#include <dogip/operators/decomposition.h>
#include <dogip/operators/elastic_operator.h>
#include <dogip/operators/operator.h>
#include <dogip/problems/warnings.h>
#include <dogip/results/fluxes.h>
#include <dogip/results/probes.h>
#include <dogip/results/stresses.h>
#include <dogip/results/vtu_output.h>
#include <dogip/solvers/solver.h>
#include <dogip/triangulation/mesh.h>

#endif
