@source
Feature: The ZD Encounter profile
  Every encounter that the XIS returns, on every page, follows the profile.

  Source: ZorgDomein, "ZD Encounter", profile table

  @ZD-ENC-P @must
  Scenario Outline: ZD Encounter: <element> <rule>
    Fix: Change the element that the finding names, so that it follows the profile and base FHIR STU3.

    Given the encounters that the XIS holds for the patient
    Then "<element>" conforms to profile "zd-encounter"

    Examples:
      | element                 | rule                       |
      | Encounter.id            | is present                 |
      | Encounter.episodeOfCare | refers to an EpisodeOfCare |
      | Encounter.period        | is present                 |
      | Encounter.period.start  | is present                 |

    Examples: The classification code
      Ruling: A coding in another system than ICPC, as in the page's example, is valid, since the slicing is open.

      | element                                                              | rule                 |
      | Encounter.extension:zd-classification-code.value[x]                  | is a CodeableConcept |
      | Encounter.extension:zd-classification-code.value[x].coding:ICPC      | occurs at most once  |
      | Encounter.extension:zd-classification-code.value[x].coding:ICPC.code | is present           |

  @ZD-ENC-B @must
  Scenario: ZD Encounter: everything else is valid FHIR
    Source: FHIR STU3, "Encounter"
    Fix: Change the element that the finding names, so that it follows the profile and base FHIR STU3.

    Given the encounters that the XIS holds for the patient
    Then everything else conforms to profile "zd-encounter"
