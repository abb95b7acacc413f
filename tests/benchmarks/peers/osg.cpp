// OpenSceneGraph as its guides advise: shared geometry in VBOs, and static scenes grouped into an octree.

#include <glm/gtc/type_ptr.hpp>
#include <osg/Geometry>
#include <osg/Material>
#include <osg/MatrixTransform>
#include <osgUtil/Optimizer>
#include <osgViewer/Viewer>

#include "harness.h"

namespace bench {
namespace {

osg::Matrix osgMatrix(const glm::mat4& matrix) { return osg::Matrix(glm::value_ptr(matrix)); }
osg::Vec4 osgColor(glm::vec3 color) { return {color.r, color.g, color.b, 1}; }

osg::ref_ptr<osg::Geometry> osgGeometry(const Mesh& mesh) {
  const osg::ref_ptr positions(new osg::Vec3Array);
  const osg::ref_ptr normals(new osg::Vec3Array);
  for (const auto& [position, normal] : mesh.vertices) {
    positions->push_back({position.x, position.y, position.z});
    normals->push_back({normal.x, normal.y, normal.z});
  }
  osg::ref_ptr geometry(new osg::Geometry);
  geometry->setUseDisplayList(false);
  geometry->setUseVertexBufferObjects(true);
  geometry->setVertexArray(positions);
  geometry->setNormalArray(normals, osg::Array::BIND_PER_VERTEX);
  geometry->addPrimitiveSet(new osg::DrawElementsUInt(GL_TRIANGLES, mesh.indices.begin(), mesh.indices.end()));
  return geometry;
}

/// One for each mesh in each colour.
std::vector<osg::ref_ptr<osg::Geode>> osgShapes(const Workload& workload) {
  std::vector<osg::ref_ptr<osg::StateSet>> paints;
  for (const glm::vec3 color : workload.colors) {
    const osg::ref_ptr material(new osg::Material);
    material->setDiffuse(osg::Material::FRONT_AND_BACK, osgColor(color));
    material->setAmbient(osg::Material::FRONT_AND_BACK, osgColor(color));
    paints.emplace_back(new osg::StateSet)->setAttribute(material);
  }
  std::vector<osg::ref_ptr<osg::Geode>> shapes;
  for (const Mesh& mesh : workload.meshes) {
    const auto geometry = osgGeometry(mesh);
    for (const auto& paint : paints) {
      shapes.emplace_back(new osg::Geode)->addDrawable(geometry);
      shapes.back()->setStateSet(paint);
    }
  }
  return shapes;
}

class Osg {
 public:
  explicit Osg(const Workload& workload) : workload_(workload) {
    const auto shapes = osgShapes(workload);
    const osg::ref_ptr root(new osg::Group);
    for (const Node& node : workload.nodes) {
      osg::MatrixTransform* transform = transforms_.emplace_back(new osg::MatrixTransform(osgMatrix(node.localAt(0))));
      transform->addChild(shapes[node.mesh * workload.colors.size() + node.color]);
      (node.parent ? transforms_[*node.parent] : root.get())->addChild(transform);
    }
    const osg::ref_ptr top(new osg::Group);
    top->addChild(root);
    osgUtil::Optimizer().optimize(top, osgUtil::Optimizer::SPATIALIZE_GROUPS);
    top->getOrCreateStateSet()->setMode(GL_CULL_FACE, osg::StateAttribute::ON);
    top->getOrCreateStateSet()->setMode(GL_NORMALIZE, osg::StateAttribute::ON);

    osg::DisplaySettings::instance()->setNumMultiSamples(0);
    viewer_.setThreadingModel(osgViewer::Viewer::SingleThreaded);
    viewer_.setUpViewInWindow(0, 0, kWidth, kHeight);
    viewer_.setSceneData(top);
    viewer_.setLightingMode(osg::View::SKY_LIGHT);
    viewer_.getLight()->setPosition({kToLight.x, kToLight.y, kToLight.z, 0});
    viewer_.getLight()->setDiffuse(osgColor(glm::vec3(0.8F)));
    viewer_.getLight()->setAmbient(osgColor(glm::vec3(0.1F)));  // The default light model adds the other 0.1.
    osg::Camera* camera = viewer_.getCamera();
    camera->setClearColor(osgColor(kBackground));
    camera->setComputeNearFarMode(osg::CullSettings::DO_NOT_COMPUTE_NEAR_FAR);
    camera->setCullingMode(osg::CullSettings::VIEW_FRUSTUM_CULLING);
    camera->setProjectionMatrixAsPerspective(kFovYDegrees, double{kWidth} / kHeight, kNear, kFar);
    camera->setFinalDrawCallback(finish_);
    viewer_.realize();
  }

  void draw(int frame, const Eye& eye, Pixels* pixels) {
    for (std::size_t i = 0; workload_.nodes[0].spin != 0 && i < transforms_.size(); ++i)
      transforms_[i]->setMatrix(osgMatrix(workload_.nodes[i].localAt(frame)));
    viewer_.getCamera()->setViewMatrix(osgMatrix(glm::lookAt(eye.position, eye.target, {0, 1, 0})));
    finish_->pixels = pixels;
    viewer_.frame();
  }

 private:
  struct Finish : osg::Camera::DrawCallback {
    using DrawCallback::operator();
    void operator()(osg::RenderInfo& /*info*/) const override {
      if (pixels) glReadPixels(0, 0, kWidth, kHeight, GL_RGB, GL_UNSIGNED_BYTE, pixels->data());
      glFinish();
    }
    Pixels* pixels = nullptr;
  };

  const Workload& workload_;
  std::vector<osg::MatrixTransform*> transforms_;
  osg::ref_ptr<Finish> finish_ = new Finish;
  osgViewer::Viewer viewer_;
};

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::run<bench::Osg>({argv, static_cast<std::size_t>(argc)}); }
