import { IIIFPlayer, MediaPlayer, MetadataDisplay, StructuredNavigation, SupplementalFiles, Transcript } from "@samvera/ramp";
import "@samvera/ramp/dist/ramp.css";
import { createElement as element } from "react";
import { createRoot } from "react-dom/client";
import "video.js/dist/video-js.css";

const manifestUrl = new URLSearchParams(location.search).get("manifest");
createRoot(document.getElementById("viewer")).render(
  element(
    IIIFPlayer,
    { manifestUrl },
    element(MediaPlayer),
    element(StructuredNavigation),
    element(Transcript, { playerID: "iiif-media-player", manifestUrl }),
    element(MetadataDisplay),
    element(SupplementalFiles),
  ),
);
