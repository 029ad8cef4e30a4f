// The part of ECharts that the pages use.
interface EChart {
  resize(): void;
  dispose(): void;
  on(event: string, listener: (item: any) => void): void;
  off(event: string): void;
  setOption(option: object, notMerge: boolean): void;
}

// What the service tells its service worker.
declare const RELEASE: { version: string; files: string[] };

// The part of TopoJSON that the console uses.
declare const topojson: {
  
  feature(topology: object, collection: object): { features: { geometry: { type: string; coordinates: any } }[] };
  mesh(topology: object, collection: object, filter: (a: object, b: object) => boolean): { coordinates: number[][][] };
};

declare const echarts: {
  init(node: HTMLElement, theme?: string): EChart;
  getInstanceByDom(node: HTMLElement): EChart | undefined;
};
