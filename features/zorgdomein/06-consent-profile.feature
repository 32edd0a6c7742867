@source
Feature: The ZD Consent profile
  Every consent that the XIS returns, on every page, follows the profile.

  Source: ZorgDomein, "ZD Consent", profile table

  @ZD-CON-P @must
  Scenario Outline: ZD Consent: <element> <rule>
    Fix: Change the element that the finding names, so that it follows the profile and base FHIR STU3.

    Given the consents that the XIS holds for the patient
    Then "<element>" conforms to profile "zd-consent"

    Examples:
      | element          | rule                 |
      | Consent.text     | is present           |
      | Consent.category | occurs at least once |

    Examples: The kind of advance directive
      Ruling: The page tells this category by its code system but fixes none. It is read as the system of the three
      search categories, or NullFlavor.

      | element                                       | rule                |
      | Consent.category:typeOfLivingWill             | occurs exactly once |
      | Consent.category:typeOfLivingWill.coding      | occurs exactly once |
      | Consent.category:typeOfLivingWill.coding.code | is present          |

  @ZD-CON-B @must
  Scenario: ZD Consent: everything else is valid FHIR
    Source: FHIR STU3, "Consent"
    Fix: Change the element that the finding names, so that it follows the profile and base FHIR STU3.

    Given the consents that the XIS holds for the patient
    Then everything else conforms to profile "zd-consent"
