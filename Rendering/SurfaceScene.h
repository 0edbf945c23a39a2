// The grids that a Coppice Surface shows on this rank, ready to be drawn from any side.
#ifndef COPPICE_SURFACE_SCENE_H
#define COPPICE_SURFACE_SCENE_H

#include "Bridge/SurfaceInput.h"
#include "Surface/cop_picture.h"

#include <vtkMultiBlockDataSet.h>

#include <optional>

class vtkCompositeDataDisplayAttributes;

namespace coppice {

struct SurfaceColoring {
  std::string Array; ///< Of cells; empty for none.
  int Component = COP_MAGNITUDE;
  int Coarse = COP_SHOW_MEAN;
  bool Amounts = true; ///< Not categories or direct colours, which cannot be blended.

  bool operator==(const SurfaceColoring &other) const {
    return this->Array == other.Array && this->Component == other.Component &&
           this->Coarse == other.Coarse && this->Amounts == other.Amounts;
  }
};

class SurfaceScene {
public:
  /// Collective. Shares the input's trees and arrays.
  SurfaceScene(Job &job, vtkDataObject *input);

  vtkDataObject *Data() const { return this->Shared; }

  /// Hides the blocks of Data() that the attributes hide.
  void Select(vtkCompositeDataDisplayAttributes *attributes);

  /// Around the cells that are not hidden; the least is above the most if there are none.
  std::array<double, 6> Bounds() const;

  /// Must come before drawing. It costs nothing if the colouring is that of the last call.
  void Color(Job &job, const SurfaceColoring &coloring);

  /// Whether a picture, which has one cell at each pixel, can show it.
  bool FitsPicture(bool opaque) const;
  void Paint(Job &job, cop_picture_options options, cop_picture *picture) const;

  /// A block for each grid, alike on all ranks. With `labels`, it has what picking needs.
  vtkSmartPointer<vtkMultiBlockDataSet> Polygons(Job &job, const cop_cull &cull, bool labels) const;

private:
  struct Part {
    SurfaceInput *Grid = nullptr;
    size_t Piece = 0;
    vtkHyperTreeGrid *Block = nullptr;
    unsigned int FlatIndex = 0;
    bool Visible = true;
    std::array<double, 6> Bounds{};
    vtkAbstractArray *Array = nullptr;
    std::optional<FieldView> Values;
    bool Blended = false;
    Owned<cop_shown, cop_shown_free> Shown;
  };

  void Select(vtkCompositeDataDisplayAttributes *attributes, vtkDataObject *node, bool visible,
              unsigned int &flatIndex);
  static void AddColors(Job &job, const std::vector<const Part *> &parts,
                        const std::vector<cop_face_piece> &pieces, cop_faces &faces,
                        vtkPolyData *output);
  void AddLabels(Job &job, const std::vector<const Part *> &parts, const cop_faces &faces,
                 vtkPolyData *output) const;

  vtkSmartPointer<vtkDataObject> Shared;
  std::deque<SurfaceInput> Grids;
  std::deque<Part> Parts;
  std::optional<SurfaceColoring> Coloring;
  int Rank;
};

} // namespace coppice

#endif
