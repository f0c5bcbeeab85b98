<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
  <Description><MeasurementUnit>pixel</MeasurementUnit></Description>
  <Layout>
    <Page ID="page" PHYSICAL_IMG_NR="2" WIDTH="400" HEIGHT="600">
      <PrintSpace>
        <TextBlock ID="block1" HPOS="20" VPOS="30" WIDTH="360" HEIGHT="40">
          <TextLine>
            <String CONTENT="The" HPOS="28" VPOS="43" WIDTH="55" HEIGHT="20"/>
            <String CONTENT="Harbour" HPOS="92" VPOS="43" WIDTH="124" HEIGHT="20"/>
            <String CONTENT="Gazette" HPOS="224" VPOS="44" WIDTH="111" HEIGHT="19"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="block2" HPOS="20" VPOS="80" WIDTH="360" HEIGHT="30">
          <TextLine>
            <String CONTENT="9" HPOS="28" VPOS="92" WIDTH="11" HEIGHT="12"/>
            <String CONTENT="March" HPOS="45" VPOS="92" WIDTH="58" HEIGHT="12"/>
            <String CONTENT="1901," HPOS="108" VPOS="92" WIDTH="50" HEIGHT="14"/>
            <String CONTENT="page" HPOS="164" VPOS="95" WIDTH="43" HEIGHT="12"/>
            <String CONTENT="2" HPOS="212" VPOS="92" WIDTH="11" HEIGHT="12"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="block3" HPOS="20" VPOS="130" WIDTH="175" HEIGHT="210">
          <TextLine>
            <String CONTENT="Storm," HPOS="28" VPOS="142" WIDTH="57" HEIGHT="14"/>
            <String CONTENT="continued" HPOS="90" VPOS="142" WIDTH="85" HEIGHT="11"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="block4" HPOS="20" VPOS="350" WIDTH="175" HEIGHT="220">
          <TextLine>
            <String CONTENT="Notices" HPOS="28" VPOS="362" WIDTH="63" HEIGHT="11"/>
          </TextLine>
        </TextBlock>
        <TextBlock ID="block5" HPOS="205" VPOS="130" WIDTH="175" HEIGHT="440">
          <TextLine>
            <String CONTENT="Tides" HPOS="213" VPOS="142" WIDTH="45" HEIGHT="11"/>
          </TextLine>
        </TextBlock>
      </PrintSpace>
    </Page>
  </Layout>
</alto>
