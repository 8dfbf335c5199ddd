#include "common/reports/mesh_inventory.h"
#include "common/reports/json_values.h"
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_values.h>
#include <numeric>

namespace DoGIP::applications
{
  namespace
  {
    /** The parts whose cells are joined by faces. */
    template <int dim>
    unsigned int
    count_parts(const dealii::Triangulation<dim> &triangulation)
    {
      std::vector<bool> is_seen(triangulation.n_active_cells());
      unsigned int      n_parts = 0;
      for (const auto &start : triangulation.active_cell_iterators())
        {
          n_parts += is_seen[start->index()] ? 0 : 1;
          for (std::vector<typename dealii::Triangulation<dim>::cell_iterator> front = {start};
               !front.empty();)
            {
              const auto cell = front.back();
              front.pop_back();
              for (unsigned int f = 0; f <= dim && !is_seen[cell->index()]; ++f)
                if (!cell->at_boundary(f))
                  front.push_back(cell->neighbor(f));
              is_seen[cell->index()] = true;
            }
        }
      return n_parts;
    }

    /** The volume over that of the regular simplex with the same mean square of the edges. */
    template <int dim>
    double
    quality_of(const dealii::TriaAccessor<dim, dim, dim> &cell, const double volume)
    {
      double square = 0;
      for (unsigned int i = 0; i <= dim; ++i)
        for (unsigned int j = 0; j < i; ++j)
          square += cell.vertex(i).distance_square(cell.vertex(j)) / (dim == 2 ? 3 : 6);
      return volume / (dim == 2 ? std::sqrt(3.) / 4 * square : square * std::sqrt(square / 72));
    }

    nlohmann::ordered_json
    list_groups(const std::vector<MeshGroup>                        &groups,
                std::map<unsigned int, double>                       measures,
                const std::function<std::string(const MeshGroup &)> &kind_of)
    {
      nlohmann::ordered_json list = nlohmann::ordered_json::array();
      for (const MeshGroup &group : groups)
        {
          double measure = 0;
          for (const unsigned int id : group.ids)
            measure += measures[id];
          list.push_back(
            {{"number", group.number ? nlohmann::ordered_json(*group.number) : nullptr},
             {"name", group.name},
             {"measure", measure},
             {"kind", kind_of(group)}});
        }
      return list;
    }

    template <int dim>
    nlohmann::ordered_json
    inventory_in(const Mesh<dim> &mesh)
    {
      const dealii::FE_SimplexP<dim> fe(1);
      dealii::FEValues<dim>          on_cell(*mesh.mapping, fe, dealii::QGaussSimplex<dim>(3),
                                             dealii::update_JxW_values);
      dealii::FEFaceValues<dim>      on_face(*mesh.mapping, fe, dealii::QGaussSimplex<dim - 1>(3),
                                             dealii::update_JxW_values);
      const auto                     measure = [](const auto &values) {
        return std::accumulate(values.get_JxW_values().begin(), values.get_JxW_values().end(), 0.);
      };
      std::map<unsigned int, double> volumes, areas;
      double                         volume = 0, worst = HUGE_VAL;
      dealii::Point<dim>             worst_at;
      for (const auto &cell : mesh.triangulation->active_cell_iterators())
        {
          on_cell.reinit(cell);
          volume += measure(on_cell);
          volumes[cell->material_id()] += measure(on_cell);
          if (const double quality = quality_of<dim>(*cell, measure(on_cell)); quality < worst)
            std::tie(worst, worst_at) = std::pair(quality, cell->center());
          for (unsigned int f = 0; f <= dim; ++f)
            if (const auto face = cell->face(f);
                face->at_boundary() || face->manifold_id() != dealii::numbers::flat_manifold_id)
              {
                on_face.reinit(cell, f);
                areas[face->at_boundary() ? face->boundary_id() : face->manifold_id()] +=
                  measure(on_face) / (face->at_boundary() ? 1 : 2);
              }
        }
      std::map<unsigned int, std::string> pin_kinds;
      for (const auto &[id, pins] : mesh.pins)
        for (const auto &[first, second] : pins)
          {
            areas[id] += first == second ? 1 : first.distance(second);
            pin_kinds[id] = first == second ? "points" : "lines";
          }
      const auto tag_kind = [&](const MeshGroup &group) -> std::string {
        const unsigned int id = group.ids.empty() ? 0 : *group.ids.rbegin();
        return pin_kinds.count(id) > 0  ? pin_kinds[id] :
               id >= first_interior_id  ? "interior faces" :
               group.has_interior_faces ? "not usable: not whole faces" :
                                          "boundary faces";
      };
      const auto &[lower, upper] = mesh.bounding_box.get_boundary_points();
      return {{"dim", dim},
              {"n_cells", mesh.triangulation->n_active_cells()},
              {"n_vertices", mesh.triangulation->n_used_vertices()},
              {"n_parts", count_parts(*mesh.triangulation)},
              {"bounding_box", {list_of(lower), list_of(upper)}},
              {"volume", volume},
              {"worst_cell_quality", worst},
              {"worst_cell_at", list_of(worst_at)},
              {"warnings", mesh.warnings},
              {"materials", list_groups(mesh.materials, volumes,
                                        [](const MeshGroup & /*group*/) { return "cells"; })},
              {"tags", list_groups(mesh.boundaries, areas, tag_kind)}};
    }
  } // namespace

  nlohmann::ordered_json
  inventory_of(const AnyMesh &mesh)
  {
    return std::holds_alternative<Mesh<2>>(mesh) ? inventory_in(std::get<Mesh<2>>(mesh)) :
                                                   inventory_in(std::get<Mesh<3>>(mesh));
  }
} // namespace DoGIP::applications
