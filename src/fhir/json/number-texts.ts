/** How numbers were written, where JavaScript would print them otherwise: in FHIR 1.50 is not 1.5. */
export class NumberTexts {
  private readonly byContainer = new Map<object, Map<string | number, string>>();

  set(container: object, key: string | number, text: string): void {
    const texts = this.byContainer.get(container) ?? new Map<string | number, string>();
    this.byContainer.set(container, texts.set(key, text));
  }

  get(container: object, key: string | number): string | undefined {
    return this.byContainer.get(container)?.get(key);
  }
}
