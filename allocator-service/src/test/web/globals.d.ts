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

declare const echarts: {
  init(node: HTMLElement, theme?: string): EChart;
  getInstanceByDom(node: HTMLElement): EChart | undefined;
};
