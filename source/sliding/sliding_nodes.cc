#include "sliding/sliding_nodes.h"

#include "base/dealii_versions.h"
#include "coefficients/material.h"
#include "fe/boundary_faces.h"
#include "fe/element_basis.h"
#include "fe/geometry_sampler.h"
#include "geometry/face_normal.h"

namespace DoGIP::internal
{
  namespace
  {
    /** What one face knows of one of its nodes, as plain data. */
    struct FaceNode
    {
      GlobalIndex  dof;
      unsigned int id;
      /** The node, and the face's unit normal there. */
      Position position, normal;
      /** The angle between that and the normal of the flat face with the same vertices. */
      double bend;
      /** The prescribed components. The others are not numbers. */
      Position fixed;
    };

    /** Append the nodes of a cell's face, but for hanging ones. @p dofs has the first DoF of each
     * node of the cell. */
    void
    add_face_nodes(const Cell                              &cell,
                   const unsigned int                       opposite,
                   const unsigned int                       id,
                   const LagrangeBasis                     &basis,
                   const std::vector<GlobalIndex>          &dofs,
                   const dealii::AffineConstraints<double> &constraints,
                   std::vector<FaceNode>                   &found)
    {
      for (unsigned int node = 0; node < basis.size(); ++node)
        if (multi_index(basis.dim, basis.degree, node)[opposite] == 0)
          {
            const Position normal = unit(area_normal(cell, opposite, basis.nodes[node]));
            FaceNode       own{dofs[node],
                         id,
                         cell.position(basis.nodes[node]),
                         normal,
                         distance(normal, cell.outward_normal(opposite)),
                         {NAN, NAN, NAN}};
            bool           is_hanging = false;
            for (unsigned int c = 0; c < basis.dim; ++c)
              if (constraints.is_constrained(own.dof + c))
                {
                  own.fixed[c] = constraints.get_inhomogeneity(own.dof + c);
                  is_hanging =
                    is_hanging || !constraints.get_constraint_entries(own.dof + c)->empty();
                }
            if (!is_hanging)
              found.push_back(own);
          }
    }

    /** The faces at one node, sorted into smooth surfaces. may_join(a, b) says whether two ids can
     * form one. */
    template <typename Function>
    std::vector<std::vector<const FaceNode *>>
    sort_into_surfaces(const FaceNode *first,
                       const FaceNode *last,
                       const double    crease,
                       const Function &may_join)
    {
      std::vector<std::vector<const FaceNode *>> surfaces;
      for (const FaceNode *face = first; face != last; ++face)
        {
          const auto is_beside = [&](const FaceNode *other) {
            const double gap = distance(face->normal, other->normal);
            return gap < flat_angle ||
                   (gap < 2 * std::sin(crease / 2) && may_join(face->id, other->id));
          };
          // The face may also link surfaces that had nothing in common so far.
          std::vector<const FaceNode *> joined = {face};
          for (auto surface = surfaces.begin(); surface != surfaces.end();)
            if (std::any_of(surface->begin(), surface->end(), is_beside))
              {
                joined.insert(joined.end(), surface->begin(), surface->end());
                surface = surfaces.erase(surface);
              }
            else
              ++surface;
          surfaces.push_back(joined);
        }
      return surfaces;
    }

    Position
    mean_normal(const std::vector<const FaceNode *> &faces)
    {
      Position sum{};
      for (const FaceNode *face : faces)
        sum = shifted(sum, face->normal);
      return unit(sum);
    }

    /** Call visit(first, last) for the faces of each node, which follow each other. */
    template <typename Visitor>
    void
    for_each_node(const std::vector<FaceNode> &faces, const Visitor &visit)
    {
      for (const FaceNode *first = faces.data(), *last = first, *end = first + faces.size();
           first != end; first = last)
        {
          last =
            std::find_if(first, end, [&](const FaceNode &face) { return face.dof != first->dof; });
          visit(first, last);
        }
    }

    /** Whether the faces of an id are flat, and have two normals at most. */
    bool
    is_two_planes(const std::vector<FaceNode> &faces, const unsigned int id)
    {
      std::vector<Position> normals;
      for (const FaceNode &face : faces)
        if (face.id == id)
          {
            if (std::none_of(normals.begin(), normals.end(), [&](const Position &normal) {
                  return distance(normal, face.normal) < flat_angle;
                }))
              normals.push_back(face.normal);
            if (face.bend > flat_angle || normals.size() > 2)
              return false;
          }
      return true;
    }

    /** SlidingSurface::doubt for each id: the largest kink within a surface of that id. */
    std::map<unsigned int, double>
    find_doubts(const std::vector<FaceNode> &faces, const double crease)
    {
      std::map<unsigned int, double> doubts;
      for_each_node(faces, [&](const FaceNode *first, const FaceNode *last) {
        for (const auto &surface : sort_into_surfaces(first, last, crease, std::equal_to<>()))
          for (const FaceNode *face : surface)
            {
              // A curved face has some doubt even if it is alone. That of a parabola for an arc is
              // a quarter of its bend cubed.
              const double kink = distance(face->normal, mean_normal(surface));
              const double own  = face->bend > flat_angle ?
                                    std::max({kink, std::pow(face->bend, 3) / 4, flat_angle}) :
                                  kink > flat_angle ? kink :
                                                      0;
              doubts[face->id]  = std::max(doubts[face->id], own);
            }
      });
      // Two planes are a groove or a roof, and no sign of a curved surface.
      for (auto &[id, doubt] : doubts)
        doubt = is_two_planes(faces, id) ? 0 : doubt;
      return doubts;
    }

    std::vector<SlidingNode>
    join_faces(std::vector<FaceNode> faces, const double crease)
    {
      std::sort(faces.begin(), faces.end(), [](const FaceNode &a, const FaceNode &b) {
        return std::tie(a.dof, a.id, a.normal) < std::tie(b.dof, b.id, b.normal);
      });
      std::map<unsigned int, double> doubts = find_doubts(faces, crease);
      // Two planes stay apart at any angle.
      const auto may_join = [&](const unsigned int a, const unsigned int b) {
        return doubts[a] > 0 || doubts[b] > 0;
      };
      std::vector<SlidingNode> nodes;
      for_each_node(faces, [&](const FaceNode *first, const FaceNode *last) {
        SlidingNode &node = nodes.emplace_back(SlidingNode{first->dof, first->position, {}, {}});
        for (unsigned int c = 0; c < node.fixed.size(); ++c)
          if (!std::isnan(first->fixed[c]))
            node.fixed[c] = first->fixed[c];
        for (const auto &surface : sort_into_surfaces(first, last, crease, may_join))
          {
            SlidingSurface &own =
              node.surfaces.emplace_back(SlidingSurface{mean_normal(surface), 0, {}});
            for (const FaceNode *face : surface)
              {
                own.doubt = std::max(own.doubt, doubts[face->id]);
                own.shares[face->id] += 1. / surface.size();
              }
          }
      });
      return nodes;
    }
  } // namespace

  template <int dim>
  SlidingNodes
  find_sliding_nodes(const dealii::Mapping<dim>                 &mapping,
                     const dealii::DoFHandler<dim>              &dof_handler,
                     const std::set<dealii::types::boundary_id> &ids,
                     const FieldPointer                         &material,
                     const dealii::AffineConstraints<double>    &constraints,
                     const double                                crease)
  {
    const ElementBasis    element = element_basis(dof_handler, dim);
    const LagrangeBasis  &basis   = *element.basis;
    SlidingNodes          result;
    std::vector<FaceNode> faces;
    collectively(communicator_of(dof_handler), [&] {
      GeometrySampler<dim>     sampler(mapping);
      MaterialProbe            probe(material, dim);
      std::vector<GlobalIndex> all_dofs(element.nodes.size()), dofs(basis.size());
      Cell                     geometry;
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            cell->get_dof_indices(all_dofs);
            sampler.sample(cell, geometry);
            for (unsigned int i = 0; i < all_dofs.size(); ++i)
              {
                dofs[element.nodes[i]] = all_dofs[i] - element.components[i];
                if (const auto *const entries = constraints.get_constraint_entries(all_dofs[i]);
                    entries != nullptr && entries->empty())
                  result.fixed_dofs.emplace_back(geometry.position(basis.nodes[element.nodes[i]]),
                                                 element.components[i]);
              }
            for (const unsigned int f : cell->face_indices())
              if (const auto id = id_of_face(cell->face(f));
                  id && ids.count(*id) > 0 && probe.reaches_face(geometry, opposite_vertex(dim, f)))
                add_face_nodes(geometry, opposite_vertex(dim, f), *id, basis, dofs, constraints,
                               faces);
          }
    });
    result.nodes = join_faces(gather_on_all_ranks(faces, communicator_of(dof_handler)), crease);
    return result;
  }

  template decltype(find_sliding_nodes<2>) find_sliding_nodes<2>;
  template decltype(find_sliding_nodes<3>) find_sliding_nodes<3>;
} // namespace DoGIP::internal
