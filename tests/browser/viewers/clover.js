import Viewer from "@samvera/clover-iiif/viewer";
import { createElement as element } from "react";
import { createRoot } from "react-dom/client";

const iiifContent = new URLSearchParams(location.search).get("manifest");
createRoot(document.getElementById("viewer")).render(element(Viewer, { iiifContent }));
