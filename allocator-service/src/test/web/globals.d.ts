// The part of ECharts that the pages use.
interface EChart {
  resize(): void;
  setOption(option: object, notMerge: boolean): void;
}

declare const echarts: {
  init(node: HTMLElement): EChart;
  getInstanceByDom(node: HTMLElement): EChart | undefined;
};
