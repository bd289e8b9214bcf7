const MARGIN = 12;
const SCALES = { least: 0.001, most: 40 };

/** Zooms and pans a picture on its paper. It is fitted to the paper until the reader moves it. */
export class Viewport {
  readonly #paper: HTMLElement;
  readonly #image: HTMLImageElement;
  #view = { x: 0, y: 0, scale: 1 };
  #isFitted = true;

  constructor(paper: HTMLElement, image: HTMLImageElement) {
    this.#paper = paper;
    this.#image = image;
    const refresh = (): void => (this.#isFitted ? this.fit() : this.#apply());
    new ResizeObserver(refresh).observe(paper);
    image.addEventListener("load", refresh);
    paper.addEventListener("wheel", (event) => {
      event.preventDefault();
      const { left, top } = paper.getBoundingClientRect();
      this.zoom(2 ** (-event.deltaY / 300), event.clientX - left, event.clientY - top);
    });
    paper.addEventListener("pointerdown", ({ target, pointerId }) => {
      if (!(target instanceof HTMLButtonElement)) paper.setPointerCapture(pointerId);
    });
    paper.addEventListener("pointermove", ({ pointerId, movementX, movementY }) => {
      if (!paper.hasPointerCapture(pointerId)) return;
      this.#view.x += movementX;
      this.#view.y += movementY;
      this.#isFitted = false;
      this.#apply();
    });
  }

  fit(): void {
    const { clientWidth, clientHeight } = this.#paper;
    const { naturalWidth: width, naturalHeight: height } = this.#image;
    const scale = Math.min(
      (clientWidth - 2 * MARGIN) / width,
      (clientHeight - 2 * MARGIN) / height,
      1,
    );
    const [x, y] = [(clientWidth - width * scale) / 2, (clientHeight - height * scale) / 2];
    this.#view = { x, y, scale };
    this.#isFitted = true;
    this.#apply();
  }

  /** The point `atX`, `atY` of the paper stays where it is. */
  zoom(
    factor: number,
    atX: number = this.#paper.clientWidth / 2,
    atY: number = this.#paper.clientHeight / 2,
  ): void {
    const { x, y, scale: old } = this.#view;
    const scale = Math.min(Math.max(old * factor, SCALES.least), SCALES.most);
    this.#view = { x: atX + ((x - atX) * scale) / old, y: atY + ((y - atY) * scale) / old, scale };
    this.#isFitted = false;
    this.#apply();
  }

  #apply(): void {
    const { x, y, scale } = this.#view;
    const width = this.#image.naturalWidth * scale;
    Object.assign(this.#image.style, { left: `${x}px`, top: `${y}px`, width: `${width}px` });
  }
}
