// The part of plotly.js that the pages call.
declare const Plotly: {
  react(element: HTMLElement, traces: object[], layout: object, config: object): Promise<PlotlyElement>;
  toImage(figure: object, options: object): Promise<string>;
  purge(element: HTMLElement): void;
};

interface PlotlyElement extends HTMLElement {
  on(event: 'plotly_relayout', listener: (change: Record<string, number | boolean | undefined>) => void): void;
}
