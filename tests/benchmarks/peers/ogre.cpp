// OGRE with its octree scene manager. BATCH=1 bakes static scenes into StaticGeometry, its hand-tuned path.

#include <GL/gl.h>
#include <Ogre.h>

#include "harness.h"

namespace bench {
namespace {

Ogre::Vector3 ogreVector(glm::vec3 v) { return {v.x, v.y, v.z}; }
Ogre::Quaternion ogreYaw(float radians) { return {Ogre::Radian(radians), Ogre::Vector3::UNIT_Y}; }

class OgreEngine {
 public:
  explicit OgreEngine(const Workload& workload) : workload_(workload) {
    logs_.createLog("", true, false, true);
    root_ = std::make_unique<Ogre::Root>("", "", "");
    root_->loadPlugin(OGRE_PLUGINS "/RenderSystem_GL");
    root_->loadPlugin(OGRE_PLUGINS "/Plugin_OctreeSceneManager");
    root_->setRenderSystem(root_->getAvailableRenderers().front());
    root_->initialise(false);
    const Ogre::NameValuePairList options{{"vsync", "false"}};
    window_ = root_->createRenderWindow("ogre", kWidth, kHeight, false, &options);
    scene_ = root_->createSceneManager("OctreeSceneManager");
    addLightAndCamera();
    addAssets();
    Ogre::AxisAlignedBox bounds;
    for (const Node& node : workload.nodes) bounds.merge(ogreVector(node.position));
    bounds.setExtents(bounds.getMinimum() - 30, bounds.getMaximum() + 30);
    scene_->setOption("Size", &bounds);
    fromEnvironment("BATCH", 0) != 0 && workload.nodes[0].spin == 0 ? bakeNodes(bounds) : addNodes();
  }

  void draw(int frame, const Eye& eye, Pixels* pixels) {
    for (std::size_t i = 0; workload_.nodes[0].spin != 0 && i < nodes_.size(); ++i)
      nodes_[i]->setOrientation(ogreYaw(workload_.nodes[i].yawAt(frame)));
    eye_->setPosition(ogreVector(eye.position));
    eye_->lookAt(ogreVector(eye.target), Ogre::Node::TS_WORLD);
    root_->_fireFrameStarted();
    window_->update(false);
    if (pixels) glReadPixels(0, 0, kWidth, kHeight, GL_RGB, GL_UNSIGNED_BYTE, pixels->data());
    window_->swapBuffers();
    root_->_fireFrameRenderingQueued();
    root_->_fireFrameEnded();
    glFinish();
  }

 private:
  void addLightAndCamera() {
    scene_->setAmbientLight(Ogre::ColourValue(0.2F, 0.2F, 0.2F));
    Ogre::Light* light = scene_->createLight();
    light->setType(Ogre::Light::LT_DIRECTIONAL);
    light->setDiffuseColour(0.8F, 0.8F, 0.8F);
    Ogre::SceneNode* sun = scene_->getRootSceneNode()->createChildSceneNode();
    sun->attachObject(light);
    sun->setDirection(-ogreVector(kToLight));
    Ogre::Camera* camera = scene_->createCamera("eye");
    camera->setFOVy(Ogre::Degree(kFovYDegrees));
    camera->setAspectRatio(float{kWidth} / kHeight);
    camera->setNearClipDistance(kNear);
    camera->setFarClipDistance(kFar);
    eye_ = scene_->getRootSceneNode()->createChildSceneNode();
    eye_->setFixedYawAxis(true);
    eye_->attachObject(camera);
    window_->addViewport(camera)->setBackgroundColour(Ogre::ColourValue(kBackground.r, kBackground.g, kBackground.b));
  }

  void addAssets() {
    for (const glm::vec3 color : workload_.colors) {
      materials_.push_back(
          Ogre::MaterialManager::getSingleton().create("c" + std::to_string(materials_.size()), "General"));
      materials_.back()->setDiffuse(color.r, color.g, color.b, 1);
      materials_.back()->setAmbient(color.r, color.g, color.b);
    }
    for (const Mesh& mesh : workload_.meshes) {
      Ogre::ManualObject* manual = scene_->createManualObject();
      manual->begin("c0");
      for (const auto& [position, normal] : mesh.vertices) {
        manual->position(ogreVector(position));
        manual->normal(ogreVector(normal));
      }
      for (const std::uint32_t index : mesh.indices) manual->index(index);
      manual->end();
      meshes_.push_back(manual->convertToMesh("m" + std::to_string(meshes_.size())));
    }
  }

  void bakeNodes(const Ogre::AxisAlignedBox& bounds) {
    Ogre::StaticGeometry* batch = scene_->createStaticGeometry("batch");
    batch->setRegionDimensions(Ogre::Vector3(std::max(bounds.getSize().x / 100, 60.0F)));
    std::vector<Ogre::Entity*> shapes;
    shapes.reserve(meshes_.size());
    for (const Ogre::MeshPtr& mesh : meshes_) shapes.push_back(scene_->createEntity(mesh));
    for (const Node& node : workload_.nodes) {
      shapes[node.mesh]->setMaterial(materials_[node.color]);
      batch->addEntity(shapes[node.mesh], ogreVector(node.position), ogreYaw(node.yaw), ogreVector(node.scale));
    }
    batch->build();
  }

  void addNodes() {
    for (const Node& node : workload_.nodes) {
      Ogre::Entity* entity = scene_->createEntity(meshes_[node.mesh]);
      entity->setMaterial(materials_[node.color]);
      Ogre::SceneNode* parent = node.parent ? nodes_[*node.parent] : scene_->getRootSceneNode();
      nodes_.push_back(parent->createChildSceneNode(ogreVector(node.position), ogreYaw(node.yaw)));
      nodes_.back()->setScale(ogreVector(node.scale));
      nodes_.back()->attachObject(entity);
    }
  }

  const Workload& workload_;
  Ogre::LogManager logs_;
  std::unique_ptr<Ogre::Root> root_;
  Ogre::RenderWindow* window_ = nullptr;
  Ogre::SceneManager* scene_ = nullptr;
  Ogre::SceneNode* eye_ = nullptr;
  std::vector<Ogre::MaterialPtr> materials_;
  std::vector<Ogre::MeshPtr> meshes_;
  std::vector<Ogre::SceneNode*> nodes_;
};

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::run<bench::OgreEngine>({argv, static_cast<std::size_t>(argc)}); }
