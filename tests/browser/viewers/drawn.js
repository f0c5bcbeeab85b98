// Record which images are drawn on each <canvas>, and where. A request proves nothing: it may be for a thumbnail.
(() => {
  const drawn = new WeakMap();
  const { drawImage, clearRect } = CanvasRenderingContext2D.prototype;
  const withoutTile = (address) => address.replace(/(\/[^/]+){2}\/0\/default\.jpg$/, "");

  // Clover fetches each tile with XMLHttpRequest, and makes a blob of the response as soon as it has read it.
  const fetchedFrom = new Map();
  const { createObjectURL } = URL;
  const response = Object.getOwnPropertyDescriptor(XMLHttpRequest.prototype, "response");
  let lastRead = "";
  Object.defineProperty(XMLHttpRequest.prototype, "response", {
    get() {
      lastRead = this.responseURL;
      return response.get.call(this);
    },
  });
  URL.createObjectURL = (blob) => {
    const address = createObjectURL(blob);
    fetchedFrom.set(address, lastRead);
    return address;
  };

  CanvasRenderingContext2D.prototype.drawImage = function (source, ...place) {
    const left = (place.length === 8 ? place[4] : place[0]) + this.getTransform().e;
    const images = source.src ? [[withoutTile(fetchedFrom.get(source.src) ?? source.src), 0]] : (drawn.get(source) ?? []);
    if (!drawn.has(this.canvas)) drawn.set(this.canvas, new Map());
    for (const [address, offset] of images) drawn.get(this.canvas).set(address, left + offset);
    return drawImage.call(this, source, ...place);
  };

  CanvasRenderingContext2D.prototype.clearRect = function (...area) {
    drawn.delete(this.canvas);
    return clearRect.apply(this, area);
  };

  // The images in OpenSeadragon's main view, from left to right. `left` is a fraction of the view's width.
  window.imagesInView = () =>
    [...document.querySelectorAll(".openseadragon-canvas > canvas")]
      .filter((canvas) => canvas.clientWidth > 300)
      .flatMap((canvas) => [...(drawn.get(canvas) ?? [])].map(([url, left]) => ({ url, left: left / canvas.width })))
      .sort((one, other) => one.left - other.left);
})();
